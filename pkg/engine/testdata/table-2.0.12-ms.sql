-- {"read": "raw", "carryIn": true}
DESCRIBE "t"."plant";
SELECT "site", last_by(time, "v"), last("v") FROM "t"."plant" WHERE time <= 1711666799999 GROUP BY 1;
SELECT "site", time, "v" FROM "t"."plant" WHERE time >= 1711666800000 AND time <= 1712095199999;

-- {"read": "raw", "format": "logs", "limit": 10}
DESCRIBE "t"."plant";
SELECT "site", time, "v" FROM "t"."plant" WHERE time >= 1711666800000 AND time <= 1712095199999 AND ("v" IS NOT NULL) ORDER BY time DESC LIMIT 11;

-- {"read": "auto"}
DESCRIBE "t"."plant";
SELECT "site", count("v") FROM "t"."plant" WHERE time >= 1711666800000 AND time <= 1712095199999 AND ("site" = 'long') GROUP BY 1;
SELECT "site", count("v"), first_by(time, "v"), first("v"), last_by(time, "v"), last("v") FROM "t"."plant" WHERE time >= 1711666800000 AND time <= 1712095199999 GROUP BY 1;
SELECT "site", date_bin(43000000ms, time, 1711658000000), count("v"), sum("v"), min_by(time, "v"), min("v"), max_by(time, "v"), max_by("v", "v") FROM "t"."plant" WHERE time >= 1711666800000 AND time <= 1712095199999 AND ("site" = 'long') GROUP BY 1, 2;
SELECT "site", time, "v" FROM "t"."plant" WHERE time >= 1711666800000 AND time <= 1712095199999;
SELECT "site", time, "v" FROM "t"."plant" WHERE time >= 1711666800000 AND time <= 1712095199999 AND ("site" = 'short');

-- {"read": "auto", "where": "v > 1"}
DESCRIBE "t"."plant";
SELECT "site", time, "v" FROM "t"."plant" WHERE time >= 1711666800000 AND time <= 1712095199999 AND (v > 1) AND ("site" = 'short');
SELECT CASE WHEN "site" IS NOT NULL THEN "site" END, count("v"), first_by(time, "v"), first("v"), last_by(time, "v"), last("v") FROM "t"."plant" WHERE time >= 1711666800000 AND time <= 1712095199999 AND (v > 1) GROUP BY 1;
SELECT CASE WHEN "site" IS NOT NULL THEN "site" END, date_bin(43000000ms, time, 1711658000000), count("v"), sum("v"), min_by(time, "v"), min("v"), max_by(time, "v"), max_by("v", "v"), first_by(time, "v"), first("v"), last_by(time, "v"), last("v") FROM "t"."plant" WHERE time >= 1711666800000 AND time <= 1712095199999 AND (v > 1) AND ("site" = 'long') GROUP BY 1, 2;

-- {"read": "auto", "splitBy": []}
DESCRIBE "t"."plant";
SELECT "site", count("v") FROM "t"."plant" WHERE time >= 1711666800000 AND time <= 1712095199999 GROUP BY 1;
SELECT count("v") FROM "t"."plant" WHERE time >= 1711666800000 AND time <= 1712095199999;
SELECT count("v"), first_by(time, "v"), first("v"), last_by(time, "v"), last("v") FROM "t"."plant" WHERE time >= 1711666800000 AND time <= 1712095199999;
SELECT date_bin(43000000ms, time, 1711658000000), count("v"), sum("v"), min_by(time, "v"), min("v"), max_by(time, "v"), max_by("v", "v") FROM "t"."plant" WHERE time >= 1711666800000 AND time <= 1712095199999 GROUP BY 1;
SELECT time, "v" FROM "t"."plant" WHERE time >= 1711666800000 AND time <= 1712095199999;

-- {"read": "latest"}
DESCRIBE "t"."plant";
SELECT "site", last_by(time, "v"), last("v") FROM "t"."plant" WHERE time <= 1712095199999 GROUP BY 1;

-- {"read": "raw", "filters": [{"key": "v", "operator": "!~", "value": "^a"}]}
DESCRIBE "t"."plant";
SELECT "site", time, "v" FROM "t"."plant" WHERE time >= 1711666800000 AND time <= 1712095199999 AND ("v" IS NULL OR NOT regexp_like(CAST("v" AS STRING), '(?s:.*)(?:^a)(?s:.*)'));

-- {"read": "raw", "filters": [{"key": "v", "operator": "!=|", "values": ["1", "2"]}]}
DESCRIBE "t"."plant";
SELECT "site", time, "v" FROM "t"."plant" WHERE time >= 1711666800000 AND time <= 1712095199999 AND ("v" IS NULL OR "v" NOT IN (1.0, 2.0));

-- {"read": "aggregate", "aggregates": ["avg", "min", "max", "first", "last", "stddev"], "interval": "12h"}
DESCRIBE "t"."plant";
SELECT "site", count("v") FROM "t"."plant" WHERE time >= 1711666800000 AND time <= 1712095199999 GROUP BY 1;
SELECT "site", date_bin(43200000ms, time, 1711627200000), count("v"), sum("v"), var_pop("v"), min("v"), max_by("v", "v"), first_by(time, "v"), first("v"), last_by(time, "v"), last("v") FROM "t"."plant" WHERE time >= 1711666800000 AND time <= 1712095199999 GROUP BY 1, 2;

-- {"read": "aggregate", "aggregates": ["sum"], "interval": "1d", "timezone": "Europe/Berlin"}
DESCRIBE "t"."plant";
SELECT "site", count("v") FROM "t"."plant" WHERE time >= 1711666800000 AND time <= 1711839599999 GROUP BY 1;
SELECT "site", count("v") FROM "t"."plant" WHERE time >= 1711922400000 AND time <= 1712095199999 GROUP BY 1;
SELECT "site", count("v"), sum("v") FROM "t"."plant" WHERE time >= 1711839600000 AND time <= 1711922399999 GROUP BY 1;
SELECT "site", date_bin(86400000ms, time, 1711666800000), count("v"), sum("v") FROM "t"."plant" WHERE time >= 1711666800000 AND time <= 1711839599999 GROUP BY 1, 2;
SELECT "site", date_bin(86400000ms, time, 1711922400000), count("v"), sum("v") FROM "t"."plant" WHERE time >= 1711922400000 AND time <= 1712095199999 GROUP BY 1, 2;

-- {"read": "aggregate", "aggregates": ["count"], "interval": "range", "where": "v > 1 or v < 0"}
DESCRIBE "t"."plant";
SELECT CASE WHEN "site" IS NOT NULL THEN "site" END, count("v"), sum("v") FROM "t"."plant" WHERE time >= 1711666800000 AND time <= 1712095199999 AND (v > 1 or v < 0) GROUP BY 1;

-- {"read": "aggregate", "aggregates": ["count"], "interval": "range"}
DESCRIBE "t"."plant";
SELECT "site", count("v"), sum("v") FROM "t"."plant" WHERE time >= 1711666800000 AND time <= 1712095199999 GROUP BY 1;
SHOW DEVICES FROM "t"."plant";

-- {"read": "aggregate", "aggregates": ["increase", "age"], "interval": "12h", "splitBy": []}
DESCRIBE "t"."plant";
SELECT "site", count("v") FROM "t"."plant" WHERE time >= 1711666800000 AND time <= 1712095199999 GROUP BY 1;
SELECT "site", first_by(time, "v"), first("v") FROM "t"."plant" WHERE time >= 1712095200000 GROUP BY 1;
SELECT "site", last_by(time, "v"), last("v") FROM "t"."plant" WHERE time <= 1711666799999 GROUP BY 1;
SELECT "site", last_by(time, "v"), last("v") FROM "t"."plant" WHERE time <= 1712095199999 GROUP BY 1;
SELECT "site", time, "v" FROM "t"."plant" WHERE time >= 1711666800000 AND time <= 1712095199999 ORDER BY "site", time;

-- {"read": "aggregate", "aggregates": ["timeOn"], "interval": "12h", "where": "v > 1", "carryIn": true}
DESCRIBE "t"."plant";
SELECT "site", count("v") FROM "t"."plant" WHERE time >= 1711666800000 AND time <= 1712095199999 GROUP BY 1;
SELECT "site", first_by(time, "v"), first("v") FROM "t"."plant" WHERE time >= 1712095200000 GROUP BY 1;
SELECT "site", last_by(time, "v"), last("v") FROM "t"."plant" WHERE time <= 1711666799999 GROUP BY 1;
SELECT "site", last_by(time, "v"), last("v") FROM "t"."plant" WHERE time >= 1711666800000 AND time <= 1712095199999 GROUP BY 1;
SELECT "site", time, "v" FROM "t"."plant" WHERE time >= 1711666800000 AND time <= 1712095199999;
SELECT "site", time, "v" FROM "t"."plant" WHERE time >= 1711666800000 AND time <= 1712095199999 AND (v > 1);

