// Writes a web3j wrapper for each contract, with the names that web3j's own generator would use.
// Maven runs this in generate-sources.
import { compiledContracts, NOTICE, writeIfChanged } from "./artifacts.mjs";
import { isDynamic, javaType, structName } from "./java-types.mjs";

const IMPORTS = [
  "java.math.BigInteger",
  "java.util.List",
  "org.web3j.abi.FunctionEncoder",
  "org.web3j.abi.TypeReference",
  "org.web3j.abi.datatypes.*",
  "org.web3j.abi.datatypes.generated.*",
  "org.web3j.protocol.Web3j",
  "org.web3j.protocol.core.RemoteCall",
  "org.web3j.protocol.core.RemoteFunctionCall",
  "org.web3j.protocol.core.methods.response.*",
  "org.web3j.tuples.generated.*",
  "org.web3j.tx.Contract",
  "org.web3j.tx.TransactionManager",
  "org.web3j.tx.exceptions.ContractCallException",
  "org.web3j.tx.gas.ContractGasProvider",
];
const CONNECTION = "Web3j web3j, TransactionManager transactions, ContractGasProvider gas";

const typed = (parameters) =>
  parameters.map((each, i) => ({ ...each, ...javaType(each), name: each.name || `param${i}` }));
const declared = (parameters) => parameters.map(({ plain, name }) => `${plain} ${name}`);
const wrapped = (parameters) => parameters.map(({ wrap, name }) => wrap(name)).join(", ");
const read = ({ wire, unwrap }, list, index) => unwrap(`((${wire}) ${list}.get(${index}))`);
const references = (parameters) =>
  parameters
    .map(({ wire, indexed }) => `new TypeReference<${wire}>(${indexed === true}) {}`)
    .join(", ");
const abiFunction = (name, inputs, outputs) =>
  `new Function("${name}", List.<Type>of(${wrapped(inputs)}), List.of(${references(outputs)}))`;

function structsIn(parameters) {
  return parameters
    .filter(({ components }) => components)
    .flatMap((parameter) => [parameter, ...structsIn(parameter.components)]);
}

// web3j decodes a struct by reflection, through the constructor that takes wire types.
function struct({ components, ...parameter }) {
  const name = structName(parameter);
  const fields = typed(components);
  return `
  public static class ${name} extends ${components.some(isDynamic) ? "Dynamic" : "Static"}Struct {
    ${fields.map((field) => `public final ${field.plain} ${field.name};`).join("\n    ")}

    public ${name}(${declared(fields).join(", ")}) {
      this(${wrapped(fields)});
    }

    public ${name}(${fields.map((field) => `${field.wire} ${field.name}`).join(", ")}) {
      super(${fields.map((field) => field.name).join(", ")});
      ${fields.map((field) => `this.${field.name} = ${field.unwrap(field.name)};`).join("\n      ")}
    }
  }`;
}

function event({ name, inputs }) {
  const fields = typed(inputs);
  const constant = `${name.toUpperCase()}_EVENT`;
  const response = `${name}EventResponse`;
  const assignments = (indexed, list) =>
    fields
      .filter((field) => field.indexed === indexed)
      .map((field, i) => `event.${field.name} = ${read(field, `values.${list}()`, i)};`);
  return `
  public static final Event ${constant} = new Event("${name}", List.of(${references(fields)}));

  public static class ${response} extends BaseEventResponse {
    ${fields.map((field) => `public ${field.plain} ${field.name};`).join("\n    ")}
  }

  /** Null if the log is of another event. The emitting address is the caller's to check. */
  public static ${response} get${name}EventFromLog(Log log) {
    // ERC-20's and ERC-721's Transfer share a signature and differ only in this.
    if (log.getTopics().size() != ${1 + fields.filter(({ indexed }) => indexed).length}) return null;
    var values = staticExtractEventParameters(${constant}, log);
    if (values == null) return null;
    var event = new ${response}();
    event.log = log;
    ${[...assignments(true, "getIndexedValues"), ...assignments(false, "getNonIndexedValues")].join("\n    ")}
    return event;
  }

  public static List<${response}> get${name}Events(TransactionReceipt receipt) {
    return receipt.getLogs().stream()
        .map(log -> get${name}EventFromLog(log))
        .filter(event -> event != null)
        .toList();
  }`;
}

function view({ name, inputs, outputs }) {
  const results = typed(outputs);
  const values = results.map((result, i) => read(result, "values", i)).join(", ");
  const types = results.map(({ plain }) => plain).join(", ");
  const type = results.length === 1 ? types : `Tuple${results.length}<${types}>`;
  return `
  public RemoteFunctionCall<${type}> ${name}(${declared(typed(inputs)).join(", ")}) {
    var function = ${abiFunction(name, typed(inputs), results)};
    return new RemoteFunctionCall<>(function, () -> {
      var values = executeCallMultipleValueReturn(function);
      if (values.isEmpty()) throw new ContractCallException("${name}() got no answer from " + contractAddress);
      return ${results.length === 1 ? values : `new ${type}(${values})`};
    });
  }`;
}

function transaction({ name, inputs, stateMutability }) {
  const method = (extra, value) => `
  public RemoteFunctionCall<TransactionReceipt> ${name}(${[...declared(typed(inputs)), ...extra].join(", ")}) {
    return executeRemoteCallTransaction(${abiFunction(name, typed(inputs), [])}, ${value});
  }`;
  const withCoin =
    stateMutability === "payable" ? [method(["BigInteger weiValue"], "weiValue")] : [];
  return [method([], "BigInteger.ZERO"), ...withCoin].join("\n");
}

function member(entry) {
  if (entry.type === "event") return [event(entry)];
  if (entry.type !== "function") return [];
  const readsOnly = ["view", "pure"].includes(entry.stateMutability) && entry.outputs.length > 0;
  return [readsOnly ? view(entry) : transaction(entry)];
}

function deployer(name, abi) {
  const settings = typed(abi.find(({ type }) => type === "constructor")?.inputs ?? []);
  return `
  public static RemoteCall<${name}> deploy(${[CONNECTION, ...declared(settings)].join(", ")}) {
    var arguments = FunctionEncoder.encodeConstructor(List.<Type>of(${wrapped(settings)}));
    return deployRemoteCall(${name}.class, web3j, transactions, gas, BINARY, arguments);
  }`;
}

function wrapper({ name, abi, bytecode }) {
  const parameters = abi.flatMap(({ inputs = [], outputs = [] }) => [...inputs, ...outputs]);
  const structs = new Map(structsIn(parameters).map((each) => [structName(each), struct(each)]));
  return `${NOTICE}
package dev.holdfast.contracts;

${IMPORTS.map((each) => `import ${each};`).join("\n")}

@SuppressWarnings({"rawtypes", "unchecked"})
public class ${name} extends Contract {
  public static final String BINARY = "${bytecode}";

  protected ${name}(String address, ${CONNECTION}) {
    super(BINARY, address, web3j, transactions, gas);
  }

  public static ${name} load(String address, ${CONNECTION}) {
    return new ${name}(address, web3j, transactions, gas);
  }
${bytecode === "0x" ? "" : deployer(name, abi)}
${[...abi.flatMap(member), ...structs.values()].join("\n")}
}
`;
}

for (const contract of compiledContracts()) {
  const path = `target/generated-sources/abi/dev/holdfast/contracts/${contract.name}.java`;
  writeIfChanged(path, wrapper(contract));
}
