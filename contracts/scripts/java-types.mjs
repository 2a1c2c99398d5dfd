// How an ABI parameter appears in Java: as a plain value for callers, as a web3j type on the wire.

const SCALARS = {
  address: { plain: "String", wire: "Address" },
  bool: { plain: "Boolean", wire: "Bool" },
  string: { plain: "String", wire: "Utf8String" },
  bytes: { plain: "byte[]", wire: "DynamicBytes" },
};

function capitalized(name) {
  return name[0].toUpperCase() + name.slice(1);
}

export function structName(parameter) {
  return parameter.internalType.match(/(\w+)(\[\])?$/)[1];
}

export function isDynamic({ type, components = [] }) {
  return ["string", "bytes"].includes(type) || type.endsWith("[]") || components.some(isDynamic);
}

/** The two Java types of a parameter, with `wrap` and `unwrap` writing code between them. */
export function javaType(parameter) {
  if (parameter.type.endsWith("[]")) {
    return arrayOf(javaType({ ...parameter, type: parameter.type.slice(0, -2) }));
  }
  if (parameter.type === "tuple") {
    const name = structName(parameter);
    return { plain: name, wire: name, wrap: (value) => value, unwrap: (value) => value };
  }
  const { plain, wire } = scalar(parameter.type);
  return {
    plain,
    wire,
    wrap: (value) => `new ${wire}(${value})`,
    unwrap: (value) => `${value}.getValue()`,
  };
}

function scalar(type) {
  if (/^u?int\d+$/.test(type)) return { plain: "BigInteger", wire: capitalized(type) };
  if (/^bytes\d+$/.test(type)) return { plain: "byte[]", wire: capitalized(type) };
  if (type in SCALARS) return SCALARS[type];
  throw new Error(`The ABI type ${type} has no Java mapping. Add one to java-types.mjs.`);
}

function arrayOf(element) {
  const mapped = (list, convert) => `${list}.stream().map(each -> ${convert("each")}).toList()`;
  return {
    plain: `List<${element.plain}>`,
    wire: `DynamicArray<${element.wire}>`,
    wrap: (value) => `new DynamicArray<>(${element.wire}.class, ${mapped(value, element.wrap)})`,
    unwrap: (value) => mapped(`${value}.getValue()`, element.unwrap),
  };
}
