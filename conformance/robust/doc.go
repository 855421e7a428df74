// Package robust has only tests: of what every reader and exporter does with input that is untidy, huge, hostile or random.
package robust
