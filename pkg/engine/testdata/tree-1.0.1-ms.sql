-- {"read": "raw", "carryIn": true}
SELECT `v` FROM root.`plant`.`long` WHERE time >= 1711666800000 AND time <= 1712095199999;
SELECT `v` FROM root.`plant`.`short` WHERE time >= 1711666800000 AND time <= 1712095199999;
SELECT max_time(`v`), last_value(`v`) FROM root.`plant`.`long` WHERE time >= 0 AND time <= 1711666799999;
SELECT max_time(`v`), last_value(`v`) FROM root.`plant`.`short` WHERE time >= 0 AND time <= 1711666799999;
SHOW TIMESERIES root.`plant`.*.`v` LIMIT 20001;

-- {"read": "raw", "format": "logs", "limit": 10}
SELECT `v` FROM root.`plant`.`long` WHERE time >= 1711666800000 AND time <= 1712095199999 ORDER BY time DESC LIMIT 11;
SELECT `v` FROM root.`plant`.`short` WHERE time >= 1711666800000 AND time <= 1712095199999 ORDER BY time DESC LIMIT 11;
SHOW TIMESERIES root.`plant`.*.`v` LIMIT 20001;

-- {"read": "auto"}
SELECT `v` FROM root.`plant`.`long` WHERE time >= 1711666800000 AND time <= 1712095199999;
SELECT `v` FROM root.`plant`.`long` WHERE time >= 1711666800000 AND time <= 1712095199999 LIMIT 13;
SELECT `v` FROM root.`plant`.`short` WHERE time >= 1711666800000 AND time <= 1712095199999 LIMIT 13;
SELECT count(`v`), min_time(`v`), first_value(`v`), max_time(`v`), last_value(`v`) FROM root.`plant`.`long` WHERE time >= 1711666800000 AND time <= 1712095199999;
SHOW TIMESERIES root.`plant`.*.`v` LIMIT 20001;

-- {"read": "auto", "where": "v > 1"}
SELECT `v` FROM root.`plant`.`long` WHERE time >= 1711666800000 AND time <= 1712095199999 AND (v > 1);
SELECT `v` FROM root.`plant`.`long` WHERE time >= 1711666800000 AND time <= 1712095199999 AND (v > 1);
SELECT `v` FROM root.`plant`.`short` WHERE time >= 1711666800000 AND time <= 1712095199999 AND (v > 1);
SELECT `v` FROM root.`plant`.`short` WHERE time >= 1711666800000 AND time <= 1712095199999 AND (v > 1);
SHOW TIMESERIES root.`plant`.*.`v` LIMIT 20001;

-- {"read": "auto", "splitBy": []}
SELECT `v` FROM root.`plant`.`long` WHERE time >= 1711666800000 AND time <= 1712095199999;
SELECT `v` FROM root.`plant`.`long` WHERE time >= 1711666800000 AND time <= 1712095199999 LIMIT 13;
SELECT `v` FROM root.`plant`.`short` WHERE time >= 1711666800000 AND time <= 1712095199999 LIMIT 13;
SELECT count(`v`), min_time(`v`), first_value(`v`), max_time(`v`), last_value(`v`) FROM root.`plant`.`long` WHERE time >= 1711666800000 AND time <= 1712095199999;
SHOW TIMESERIES root.`plant`.*.`v` LIMIT 20001;

-- {"read": "latest"}
SELECT max_time(`v`), last_value(`v`) FROM root.`plant`.`long` WHERE time >= 0 AND time <= 1712095199999;
SELECT max_time(`v`), last_value(`v`) FROM root.`plant`.`short` WHERE time >= 0 AND time <= 1712095199999;
SHOW TIMESERIES root.`plant`.*.`v` LIMIT 20001;

-- {"read": "raw", "filters": [{"key": "v", "operator": "!~", "value": "^a"}]}
SELECT `v` FROM root.`plant`.`long` WHERE time >= 1711666800000 AND time <= 1712095199999 AND (`v` NOT REGEXP '^a');
SELECT `v` FROM root.`plant`.`short` WHERE time >= 1711666800000 AND time <= 1712095199999 AND (`v` NOT REGEXP '^a');
SHOW TIMESERIES root.`plant`.*.`v`;

-- {"read": "raw", "filters": [{"key": "v", "operator": "!=|", "values": ["1", "2"]}]}
SELECT `v` FROM root.`plant`.`long` WHERE time >= 1711666800000 AND time <= 1712095199999 AND (`v` NOT IN (1.0, 2.0));
SELECT `v` FROM root.`plant`.`short` WHERE time >= 1711666800000 AND time <= 1712095199999 AND (`v` NOT IN (1.0, 2.0));
SHOW TIMESERIES root.`plant`.*.`v`;

-- {"read": "aggregate", "aggregates": ["avg", "min", "max", "first", "last", "stddev"], "interval": "12h"}
SELECT `v` FROM root.`plant`.`long` WHERE time >= 1711666800000 AND time <= 1712095199999;
SELECT `v` FROM root.`plant`.`short` WHERE time >= 1711666800000 AND time <= 1712095199999;
SHOW TIMESERIES root.`plant`.*.`v` LIMIT 20001;

-- {"read": "aggregate", "aggregates": ["sum"], "interval": "1d", "timezone": "Europe/Berlin"}
SELECT `v` FROM root.`plant`.`long` WHERE time >= 1711666800000 AND time <= 1712095199999;
SELECT `v` FROM root.`plant`.`short` WHERE time >= 1711666800000 AND time <= 1712095199999;
SHOW TIMESERIES root.`plant`.*.`v` LIMIT 20001;

-- {"read": "aggregate", "aggregates": ["count"], "interval": "range", "where": "v > 1 or v < 0"}
SELECT `v` FROM root.`plant`.`long` WHERE time >= 1711666800000 AND time <= 1712095199999 AND (v > 1 or v < 0);
SELECT `v` FROM root.`plant`.`short` WHERE time >= 1711666800000 AND time <= 1712095199999 AND (v > 1 or v < 0);
SHOW TIMESERIES root.`plant`.*.`v` LIMIT 20001;
SHOW TIMESERIES root.`plant`.`long`.* LIMIT 20000;

-- {"read": "aggregate", "aggregates": ["count"], "interval": "range"}
SELECT count(`v`), sum(`v`) FROM root.`plant`.`long` WHERE time >= 1711666800000 AND time <= 1712095199999;
SELECT count(`v`), sum(`v`) FROM root.`plant`.`short` WHERE time >= 1711666800000 AND time <= 1712095199999;
SHOW TIMESERIES root.`plant`.*.`v` LIMIT 20001;

-- {"read": "aggregate", "aggregates": ["increase", "age"], "interval": "12h", "splitBy": []}
SELECT `v` FROM root.`plant`.`long` WHERE time >= 1711666800000 AND time <= 1712095199999;
SELECT `v` FROM root.`plant`.`short` WHERE time >= 1711666800000 AND time <= 1712095199999;
SELECT max_time(`v`), last_value(`v`) FROM root.`plant`.`long` WHERE time >= 0 AND time <= 1711666799999;
SELECT max_time(`v`), last_value(`v`) FROM root.`plant`.`long` WHERE time >= 0 AND time <= 1712095199999;
SELECT max_time(`v`), last_value(`v`) FROM root.`plant`.`short` WHERE time >= 0 AND time <= 1711666799999;
SELECT max_time(`v`), last_value(`v`) FROM root.`plant`.`short` WHERE time >= 0 AND time <= 1712095199999;
SELECT min_time(`v`), first_value(`v`) FROM root.`plant`.`long` WHERE time >= 1712095200000 AND time <= 2342815199999;
SELECT min_time(`v`), first_value(`v`) FROM root.`plant`.`short` WHERE time >= 1712095200000 AND time <= 2342815199999;
SHOW TIMESERIES root.`plant`.*.`v` LIMIT 20001;

-- {"read": "aggregate", "aggregates": ["timeOn"], "interval": "12h", "where": "v > 1", "carryIn": true}
SELECT `v` FROM root.`plant`.`long` WHERE time >= 1711666800000 AND time <= 1712095199999;
SELECT `v` FROM root.`plant`.`long` WHERE time >= 1711666800000 AND time <= 1712095199999 AND (v > 1);
SELECT `v` FROM root.`plant`.`short` WHERE time >= 1711666800000 AND time <= 1712095199999;
SELECT `v` FROM root.`plant`.`short` WHERE time >= 1711666800000 AND time <= 1712095199999 AND (v > 1);
SELECT count(`v`) FROM root.`plant`.`long` WHERE time >= 1711666800000 AND time <= 1712095199999;
SELECT count(`v`) FROM root.`plant`.`short` WHERE time >= 1711666800000 AND time <= 1712095199999;
SELECT max_time(`v`), last_value(`v`) FROM root.`plant`.`long` WHERE time >= 0 AND time <= 1711666799999;
SELECT max_time(`v`), last_value(`v`) FROM root.`plant`.`long` WHERE time >= 1711666800000 AND time <= 1712095199999;
SELECT max_time(`v`), last_value(`v`) FROM root.`plant`.`short` WHERE time >= 0 AND time <= 1711666799999;
SELECT max_time(`v`), last_value(`v`) FROM root.`plant`.`short` WHERE time >= 1711666800000 AND time <= 1712095199999;
SELECT min_time(`v`), first_value(`v`) FROM root.`plant`.`long` WHERE time >= 1712095200000 AND time <= 2342815199999;
SELECT min_time(`v`), first_value(`v`) FROM root.`plant`.`short` WHERE time >= 1712095200000 AND time <= 2342815199999;
SHOW TIMESERIES root.`plant`.*.`v` LIMIT 20001;

