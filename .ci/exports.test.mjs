// A user can name every type that a public signature takes or returns.
import assert from "node:assert/strict";
import { relative } from "node:path";
import { test } from "node:test";
import ts from "typescript";

for (const entry of ["dist/index.d.ts", "dist/core/index.d.ts"]) {
  test(`${entry} exports the types in its functions' signatures`, () => {
    const program = ts.createProgram([entry], { module: ts.ModuleKind.NodeNext, types: [], noLib: true });
    const checker = program.getTypeChecker();
    const resolved = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
    const exported = checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)))
      .map(resolved);
    const missing = new Set();
    const visit = (node) => {
      const symbol = ts.isTypeReferenceNode(node) && checker.getSymbolAtLocation(node.typeName);
      const declaration = symbol && resolved(symbol).declarations?.[0];
      if (declaration && !ts.isTypeParameterDeclaration(declaration) && !exported.includes(resolved(symbol))) {
        const file = relative(".", declaration.getSourceFile().fileName);
        if (file.startsWith("dist")) missing.add(`${symbol.name} in ${file}`);
      }
      ts.forEachChild(node, visit);
    };
    const declarations = exported.flatMap((symbol) => symbol.declarations);
    const callable = declarations.filter((node) => ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node));
    callable.forEach(visit);
    assert.ok(callable.length > 20);
    assert.deepEqual([...missing].sort(), []);
  });
}
