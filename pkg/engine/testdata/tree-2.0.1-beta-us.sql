-- {"read": "raw", "carryIn": true}
SELECT `v` FROM root.`plant`.`long`, root.`plant`.`short` WHERE time >= 1711666800000000 AND time <= 1712095199999999 ALIGN BY DEVICE;
SELECT max_time(`v`), last_value(`v`) FROM root.`plant`.`long`, root.`plant`.`short` WHERE time <= 1711666799999999 ALIGN BY DEVICE;
SHOW TIMESERIES root.`plant`.*.`v` LIMIT 20001;

-- {"read": "raw", "format": "logs", "limit": 10}
SELECT `v` FROM root.`plant`.`long`, root.`plant`.`short` WHERE time >= 1711666800000000 AND time <= 1712095199999999 ORDER BY time DESC LIMIT 11 ALIGN BY DEVICE;
SHOW TIMESERIES root.`plant`.*.`v` LIMIT 20001;

-- {"read": "auto"}
SELECT `v` FROM root.`plant`.`long`, root.`plant`.`short` WHERE time >= 1711666800000000 AND time <= 1712095199999999 ALIGN BY DEVICE;
SELECT `v` FROM root.`plant`.`short` WHERE time >= 1711666800000000 AND time <= 1712095199999999;
SELECT count(`v`), min_time(`v`), first_value(`v`), max_time(`v`), last_value(`v`) FROM root.`plant`.`long`, root.`plant`.`short` WHERE time >= 1711666800000000 AND time <= 1712095199999999 ALIGN BY DEVICE;
SELECT count(`v`), sum(`v`), min_by(time, `v`), min_value(`v`), max_by(time, `v`), max_value(`v`) FROM root.`plant`.`long` WHERE time >= 1711666800000000 AND time <= 1712095199999999 GROUP BY ([1711658000000000, 1712131000000000), 43000000ms);
SHOW TIMESERIES root.`plant`.*.`v` LIMIT 20001;

-- {"read": "auto", "where": "v > 1"}
SELECT `v` FROM root.`plant`.`long` WHERE time >= 1711666800000000 AND time <= 1712095199999999 AND (v > 1);
SELECT `v` FROM root.`plant`.`short` WHERE time >= 1711666800000000 AND time <= 1712095199999999 AND (v > 1);
SELECT count(`v`), min_time(`v`), first_value(`v`), max_time(`v`), last_value(`v`) FROM root.`plant`.`long`, root.`plant`.`short` WHERE time >= 1711666800000000 AND time <= 1712095199999999 AND (v > 1) ALIGN BY DEVICE;
SHOW TIMESERIES root.`plant`.*.`v` LIMIT 20001;

-- {"read": "auto", "splitBy": []}
SELECT `v` FROM root.`plant`.`long`, root.`plant`.`short` WHERE time >= 1711666800000000 AND time <= 1712095199999999 ALIGN BY DEVICE;
SELECT `v` FROM root.`plant`.`short` WHERE time >= 1711666800000000 AND time <= 1712095199999999;
SELECT count(`v`), min_time(`v`), first_value(`v`), max_time(`v`), last_value(`v`) FROM root.`plant`.`long`, root.`plant`.`short` WHERE time >= 1711666800000000 AND time <= 1712095199999999 ALIGN BY DEVICE;
SELECT count(`v`), sum(`v`), min_by(time, `v`), min_value(`v`), max_by(time, `v`), max_value(`v`) FROM root.`plant`.`long` WHERE time >= 1711666800000000 AND time <= 1712095199999999 GROUP BY ([1711658000000000, 1712131000000000), 43000000ms);
SHOW TIMESERIES root.`plant`.*.`v` LIMIT 20001;

-- {"read": "latest"}
SELECT max_time(`v`), last_value(`v`) FROM root.`plant`.`long`, root.`plant`.`short` WHERE time <= 1712095199999999 ALIGN BY DEVICE;
SHOW TIMESERIES root.`plant`.*.`v` LIMIT 20001;

-- {"read": "raw", "filters": [{"key": "v", "operator": "!~", "value": "^a"}]}
SELECT `v` FROM root.`plant`.`long`, root.`plant`.`short` WHERE time >= 1711666800000000 AND time <= 1712095199999999 AND (`v` NOT REGEXP '^a') ALIGN BY DEVICE;
SHOW TIMESERIES root.`plant`.*.`v`;

-- {"read": "raw", "filters": [{"key": "v", "operator": "!=|", "values": ["1", "2"]}]}
SELECT `v` FROM root.`plant`.`long`, root.`plant`.`short` WHERE time >= 1711666800000000 AND time <= 1712095199999999 AND (`v` NOT IN (1.0, 2.0)) ALIGN BY DEVICE;
SHOW TIMESERIES root.`plant`.*.`v`;

-- {"read": "aggregate", "aggregates": ["avg", "min", "max", "first", "last", "stddev"], "interval": "12h"}
SELECT count(`v`), sum(`v`), var_pop(`v`), min_value(`v`), max_value(`v`), min_time(`v`), first_value(`v`), max_time(`v`), last_value(`v`) FROM root.`plant`.`long`, root.`plant`.`short` WHERE time >= 1711666800000000 AND time <= 1712095199999999 GROUP BY ([1711627200000000, 1712102400000000), 43200000ms) ALIGN BY DEVICE;
SHOW TIMESERIES root.`plant`.*.`v` LIMIT 20001;

-- {"read": "aggregate", "aggregates": ["sum"], "interval": "1d", "timezone": "Europe/Berlin"}
SELECT count(`v`), sum(`v`) FROM root.`plant`.`long`, root.`plant`.`short` WHERE time >= 1711666800000000 AND time <= 1711839599999999 GROUP BY ([1711666800000000, 1711839600000000), 86400000ms) ALIGN BY DEVICE;
SELECT count(`v`), sum(`v`) FROM root.`plant`.`long`, root.`plant`.`short` WHERE time >= 1711839600000000 AND time <= 1711922399999999 ALIGN BY DEVICE;
SELECT count(`v`), sum(`v`) FROM root.`plant`.`long`, root.`plant`.`short` WHERE time >= 1711922400000000 AND time <= 1712095199999999 GROUP BY ([1711922400000000, 1712095200000000), 86400000ms) ALIGN BY DEVICE;
SHOW TIMESERIES root.`plant`.*.`v` LIMIT 20001;

-- {"read": "aggregate", "aggregates": ["count"], "interval": "range", "where": "v > 1 or v < 0"}
SELECT count(`v`), sum(`v`) FROM root.`plant`.`long`, root.`plant`.`short` WHERE time >= 1711666800000000 AND time <= 1712095199999999 AND (v > 1 or v < 0) ALIGN BY DEVICE;
SHOW TIMESERIES root.`plant`.*.`v` LIMIT 20001;
SHOW TIMESERIES root.`plant`.`long`.* LIMIT 20000;

-- {"read": "aggregate", "aggregates": ["count"], "interval": "range"}
SELECT count(`v`), sum(`v`) FROM root.`plant`.`long`, root.`plant`.`short` WHERE time >= 1711666800000000 AND time <= 1712095199999999 ALIGN BY DEVICE;
SHOW TIMESERIES root.`plant`.*.`v` LIMIT 20001;

-- {"read": "aggregate", "aggregates": ["increase", "age"], "interval": "12h", "splitBy": []}
SELECT `v` FROM root.`plant`.`long`, root.`plant`.`short` WHERE time >= 1711666800000000 AND time <= 1712095199999999 ALIGN BY DEVICE;
SELECT count(`v`) FROM root.`plant`.`long`, root.`plant`.`short` WHERE time >= 1711666800000000 AND time <= 1712095199999999 ALIGN BY DEVICE;
SELECT max_time(`v`), last_value(`v`) FROM root.`plant`.`long`, root.`plant`.`short` WHERE time <= 1711666799999999 ALIGN BY DEVICE;
SELECT max_time(`v`), last_value(`v`) FROM root.`plant`.`long`, root.`plant`.`short` WHERE time <= 1712095199999999 ALIGN BY DEVICE;
SELECT min_time(`v`), first_value(`v`) FROM root.`plant`.`long`, root.`plant`.`short` WHERE time >= 1712095200000000 ALIGN BY DEVICE;
SHOW TIMESERIES root.`plant`.*.`v` LIMIT 20001;

-- {"read": "aggregate", "aggregates": ["timeOn"], "interval": "12h", "where": "v > 1", "carryIn": true}
SELECT `v` FROM root.`plant`.`long`, root.`plant`.`short` WHERE time >= 1711666800000000 AND time <= 1712095199999999 ALIGN BY DEVICE;
SELECT `v` FROM root.`plant`.`long`, root.`plant`.`short` WHERE time >= 1711666800000000 AND time <= 1712095199999999 AND (v > 1) ALIGN BY DEVICE;
SELECT count(`v`) FROM root.`plant`.`long`, root.`plant`.`short` WHERE time >= 1711666800000000 AND time <= 1712095199999999 ALIGN BY DEVICE;
SELECT max_time(`v`), last_value(`v`) FROM root.`plant`.`long`, root.`plant`.`short` WHERE time <= 1711666799999999 ALIGN BY DEVICE;
SELECT max_time(`v`), last_value(`v`) FROM root.`plant`.`long`, root.`plant`.`short` WHERE time >= 1711666800000000 AND time <= 1712095199999999 ALIGN BY DEVICE;
SELECT min_time(`v`), first_value(`v`) FROM root.`plant`.`long`, root.`plant`.`short` WHERE time >= 1712095200000000 ALIGN BY DEVICE;
SHOW TIMESERIES root.`plant`.*.`v` LIMIT 20001;

