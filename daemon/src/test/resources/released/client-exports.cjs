// Prints what the client in the given web/ folder exports: names, members, parameters and choices.
const path = require("node:path");

const web = path.resolve(process.argv[2]);
const ts = require(path.join(web, "node_modules/typescript"));
const sources = path.join(web, "src");
const index = path.join(sources, "index.ts");
const program = ts.createProgram([index], {
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ESNext,
  strict: true,
  types: [],
});
const checker = program.getTypeChecker();
const lines = new Set();
const HIDDEN = ts.ModifierFlags.Private | ts.ModifierFlags.Protected;

/** What is generated is listed with the API and the contracts. */
function isOurs(declaration) {
  const file = declaration.getSourceFile().fileName;
  return file.startsWith(sources) && !file.startsWith(path.join(sources, "generated"));
}

function isPublic(member) {
  return member.declarations?.some(
    (it) => isOurs(it) && !(ts.getCombinedModifierFlags(it) & HIDDEN) && !it.name?.getText().startsWith("#"),
  );
}

/** An exported type is described under its own name, and any other wherever it is used. */
function describe(at, type, outer) {
  const named = exportedTypes.get(type);
  if (outer.includes(type) || (named && named !== at)) return;
  const within = [...outer, type];
  if (type.isStringLiteral()) {
    lines.add(`${at} may be "${type.value}"`);
  } else if (type.isUnion()) {
    for (const choice of type.types) describe(at, choice, within);
  } else if (checker.isArrayType(type) || type.symbol?.name === "Promise") {
    describe(at, checker.getTypeArguments(type)[0], within);
  } else {
    for (const call of [...type.getCallSignatures(), ...type.getConstructSignatures()]) {
      if (call.declaration && isOurs(call.declaration)) describeCall(at, call, within);
    }
    for (const member of type.getProperties().filter(isPublic)) {
      lines.add(`${at}.${member.name}`);
      describe(`${at}.${member.name}`, checker.getTypeOfSymbol(member), within);
    }
  }
}

function describeCall(at, call, outer) {
  call.parameters.forEach((parameter, place) => {
    lines.add(`${at}(${place})`);
    if (checker.isOptionalParameter(parameter.valueDeclaration)) {
      lines.add(`${at}(${place}) may be left out`);
    }
    describe(`${at}(${place})`, checker.getTypeOfSymbol(parameter), outer);
  });
  describe(`${at}()`, call.getReturnType(), outer);
}

const exported = checker
  .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(index)))
  .map((it) => ({
    name: it.name,
    typeOnly: it.declarations.some(ts.isTypeOnlyExportDeclaration),
    symbol: it.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(it) : it,
  }))
  // An export that names nothing has no declaration.
  .filter(({ symbol }) => symbol.declarations);
const exportedTypes = new Map(
  exported
    .filter(({ symbol }) => symbol.flags & ts.SymbolFlags.Type)
    .map(({ name, symbol }) => [checker.getDeclaredTypeOfSymbol(symbol), `type ${name}`]),
);

for (const [type, name] of exportedTypes) {
  lines.add(name);
  describe(name, type, []);
}
for (const { name, symbol, typeOnly } of exported) {
  if (symbol.flags & ts.SymbolFlags.Value && !typeOnly) {
    lines.add(`value ${name}`);
    describe(`value ${name}`, checker.getTypeOfSymbol(symbol), []);
  }
}
console.log([...lines].sort().join("\n"));
