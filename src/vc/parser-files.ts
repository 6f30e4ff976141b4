/** The build copies tree-sitter's WebAssembly files to `dist/wasm`, which this path finds from here and from any bundle. */
export function parserFiles(): { runtime: URL; grammar: URL } {
  return {
    runtime: new URL('../../dist/wasm/web-tree-sitter.wasm', import.meta.url),
    grammar: new URL('../../dist/wasm/tree-sitter-c.wasm', import.meta.url),
  };
}
