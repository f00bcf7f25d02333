// For all the project's JavaScript. Paths are from the top of the tree, where make runs eslint.

import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  {
    rules: {
      eqeqeq: "error",
      "no-shadow": "error",
      "no-var": "error",
      "prefer-const": "error",
    },
  },
  { files: ["server/web/**/*.js"], languageOptions: { globals: globals.browser } },
  { files: ["tests/**/*.{js,mjs}"], languageOptions: { globals: globals.nodeBuiltin } },
  // These also hold functions that run in the page.
  { files: ["tests/browser/*.js"], languageOptions: { globals: globals.browser } },
];
