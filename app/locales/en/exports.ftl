export = Export
export-as = Export as { $format }
export-focus = FOCUS
export-with-unit = { $label } ({ $unit })
