-- {"read": "raw", "carryIn": true}
SELECT max_time(v), last_value(v) FROM root.plant.long WHERE time <= 1711666799999;
SELECT max_time(v), last_value(v) FROM root.plant.short WHERE time <= 1711666799999;
SELECT v FROM root.plant.long WHERE time >= 1711666800000 AND time <= 1712095199999;
SELECT v FROM root.plant.short WHERE time >= 1711666800000 AND time <= 1712095199999;

-- {"read": "raw", "format": "logs", "limit": 10}
SELECT v FROM root.plant.long WHERE time >= 1711666800000 AND time <= 1712095199999 ORDER BY time DESC LIMIT 11;
SELECT v FROM root.plant.short WHERE time >= 1711666800000 AND time <= 1712095199999 ORDER BY time DESC LIMIT 11;

-- {"read": "auto"}
SELECT count(v), min_time(v), first_value(v), max_time(v), last_value(v) FROM root.plant.long WHERE time >= 1711666800000 AND time <= 1712095199999;
SELECT count(v), min_time(v), first_value(v), max_time(v), last_value(v) FROM root.plant.short WHERE time >= 1711666800000 AND time <= 1712095199999;
SELECT v FROM root.plant.long WHERE time >= 1711666800000 AND time <= 1712095199999;
SELECT v FROM root.plant.short WHERE time >= 1711666800000 AND time <= 1712095199999;

-- {"read": "auto", "where": "v > 1"}
SELECT v FROM root.plant.long WHERE time >= 1711666800000 AND time <= 1712095199999 AND (v > 1);
SELECT v FROM root.plant.long WHERE time >= 1711666800000 AND time <= 1712095199999 AND (v > 1);
SELECT v FROM root.plant.short WHERE time >= 1711666800000 AND time <= 1712095199999 AND (v > 1);
SELECT v FROM root.plant.short WHERE time >= 1711666800000 AND time <= 1712095199999 AND (v > 1);

-- {"read": "latest"}
SELECT max_time(v), last_value(v) FROM root.plant.long WHERE time <= 1712095199999;
SELECT max_time(v), last_value(v) FROM root.plant.short WHERE time <= 1712095199999;

-- {"read": "aggregate", "aggregates": ["avg", "min", "max", "first", "last", "stddev"], "interval": "12h"}
SELECT v FROM root.plant.long WHERE time >= 1711666800000 AND time <= 1712095199999;
SELECT v FROM root.plant.short WHERE time >= 1711666800000 AND time <= 1712095199999;

-- {"read": "aggregate", "aggregates": ["sum"], "interval": "1d", "timezone": "Europe/Berlin"}
SELECT v FROM root.plant.long WHERE time >= 1711666800000 AND time <= 1712095199999;
SELECT v FROM root.plant.short WHERE time >= 1711666800000 AND time <= 1712095199999;

-- {"read": "aggregate", "aggregates": ["count"], "interval": "range", "where": "v > 1 or v < 0"}
SELECT v FROM root.plant.long WHERE time >= 1711666800000 AND time <= 1712095199999 AND (v > 1 or v < 0);
SELECT v FROM root.plant.short WHERE time >= 1711666800000 AND time <= 1712095199999 AND (v > 1 or v < 0);

-- {"read": "aggregate", "aggregates": ["increase", "age"], "interval": "12h", "splitBy": []}
SELECT max_time(v), last_value(v) FROM root.plant.long WHERE time <= 1712095199999;
SELECT max_time(v), last_value(v) FROM root.plant.short WHERE time <= 1712095199999;
SELECT min_time(v), first_value(v) FROM root.plant.long WHERE time >= 1712095200000 AND time <= 1712095200000;
SELECT min_time(v), first_value(v) FROM root.plant.short WHERE time >= 1712095200000 AND time <= 1712095200000;
SELECT v FROM root.plant.long WHERE time >= 1711666800000 AND time <= 1712095199999;
SELECT v FROM root.plant.short WHERE time >= 1711666800000 AND time <= 1712095199999;

