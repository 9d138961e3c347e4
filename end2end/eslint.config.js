import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["contract/", "test-results/"] },
  js.configs.recommended,
  // Functions given to `page.evaluate` run in the browser.
  { languageOptions: { globals: { ...globals.node, document: "readonly", window: "readonly" } } },
];
