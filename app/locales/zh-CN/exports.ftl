export = 导出
export-as = 导出为 { $format }
export-focus = FOCUS
export-with-unit = { $label }（{ $unit }）
