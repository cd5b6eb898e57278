package sqltext

import "strings"

// reserved holds the words that are no node in some clause or on some server.
var reserved = wordSet(`root time timestamp true false null nan inf now select last from into where as
	and or not in is like regexp between contains case when then else end cast count group order by having fill
	limit offset slimit soffset align aligned with without top distinct all level exists region verbose templates
	variables watermark_embedding data_replication_factor schema_replication_factor time_partition_interval
	if path type extend loaded schema_region_group_num data_region_group_num`)

// reserved013 holds the other keywords of 0.13, but for those with a _ in them.
var reserved013 = wordSet(`
	add after alias alter any asc attributes autoregister before begin boolean cache child clear compression
	compressor concat configuration contain continuous cq cqs create datatype debug delete desc describe device
	devices dictionary diff disable double drop encoding every explain float flush for full function functions
	global gorilla grant gzip index info insert int32 int64 kill label latest linear link list load lock lz4 merge
	metadata nodes of off on partition password paths plain previous previousuntillast privileges processlist
	property queries query readonly regular remove rename resample revoke rle role schema set settle sglevel show
	snappy snapshot start stop storage system tags task template text timeseries to tolerance tracing trigger
	triggers ttl uncompressed unlink unload unset update upsert user using values verify version writable
	append archiving boundary cancel deactivate pause prune resource resume storage_group target_dir`)

// prefixes013 holds how those start. Most are privileges, of which its releases have added some.
var prefixes013 = wordSet("alter apply create delete drop grant insert list modify read revoke set show start stop ts update")

func wordSet(text string) map[string]bool {
	words := map[string]bool{}
	for word := range strings.FieldsSeq(text) {
		words[word] = true
	}
	return words
}

// reserves reports whether a name may be a keyword, and so needs backticks.
func (d Dialect) reserves(name string) bool {
	name = strings.ToLower(name)
	prefix, _, joined := strings.Cut(name, "_")
	return reserved[name] || (d == Tree013 && (reserved013[name] || (joined && prefixes013[prefix])))
}
