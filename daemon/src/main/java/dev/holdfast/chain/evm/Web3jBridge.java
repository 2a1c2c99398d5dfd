package dev.holdfast.chain.evm;

import dev.holdfast.chain.rpc.JsonRpc;
import dev.holdfast.platform.runtime.Outage;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import org.web3j.protocol.Service;
import org.web3j.protocol.Web3j;
import org.web3j.protocol.core.JsonRpc2_0Web3j;
import org.web3j.protocol.core.RemoteCall;
import org.web3j.tx.ReadonlyTransactionManager;
import org.web3j.tx.TransactionManager;
import org.web3j.tx.gas.ContractGasProvider;
import org.web3j.tx.gas.DefaultGasProvider;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Lets the generated contract bindings call through our own failover and error handling. */
final class Web3jBridge extends Service {
  private static final JsonMapper JSON = new JsonMapper();

  /**
   * Never used. Without it web3j makes one for each client, with a shutdown hook that is never
   * freed and that a stopping JVM refuses.
   */
  private static final ScheduledExecutorService POLLING = Executors.newScheduledThreadPool(0);

  private final JsonRpc rpc;

  private Web3jBridge(JsonRpc rpc) {
    super(false);
    this.rpc = rpc;
  }

  static Web3j over(JsonRpc rpc) {
    return Web3j.build(new Web3jBridge(rpc), JsonRpc2_0Web3j.DEFAULT_BLOCK_TIME, POLLING);
  }

  /** The {@code load} of a generated binding. */
  interface Binding<T> {
    T load(String address, Web3j web3j, TransactionManager sender, ContractGasProvider gas);
  }

  /** A binding that reads, and encodes calls. */
  static <T> T reader(EvmNode node, Binding<T> binding, String address) {
    Web3j web3j = over(node.rpc());
    var sender = new ReadonlyTransactionManager(web3j, EvmAddress.NATIVE);
    return binding.load(address, web3j, sender, new DefaultGasProvider());
  }

  /** Runs a binding's call, so that whatever goes wrong is an {@link Outage}. */
  static <T> T run(String what, RemoteCall<T> call) {
    try {
      return call.send();
    } catch (Outage e) {
      throw e;
    } catch (Exception e) {
      throw e.getCause() instanceof Outage cause ? cause : new Outage(what, e);
    }
  }

  @Override
  protected InputStream performIO(String payload) {
    JsonNode request = JSON.readTree(payload);
    Object[] params = request.path("params").valueStream().toArray();
    var reply = JSON.createObjectNode();
    rpc.find(request.path("method").asString(), JsonNode.class, params)
        .ifPresent(result -> reply.set("result", result));
    return new ByteArrayInputStream(JSON.writeValueAsBytes(reply));
  }

  @Override
  public void close() {}
}
