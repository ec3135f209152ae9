import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["dist/"] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: { "eqeqeq": "error", "no-var": "error", "prefer-const": "error" },
  },
  {
    // The builder joins these, after Go's own wasm_exec.js, into the worker's script.
    files: ["cmd/cddpage/web/worker.js"],
    languageOptions: { sourceType: "script", globals: { ...globals.worker, Go: "readonly", loadProgram: "readonly" } },
  },
  { files: ["cmd/cddpage/web/load.js"], languageOptions: { sourceType: "script" } },
  { files: ["**/*.cjs"], languageOptions: { globals: globals.node } },
];
