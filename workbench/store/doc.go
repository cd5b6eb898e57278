// Package store is the workbench's database: data sources and dashboards, in memory until it stops.
package store
