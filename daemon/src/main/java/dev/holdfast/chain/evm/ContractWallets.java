package dev.holdfast.chain.evm;

import dev.holdfast.chain.rpc.JsonRpc;
import dev.holdfast.chain.rpc.RpcError;
import java.util.List;
import java.util.regex.Pattern;
import org.web3j.abi.FunctionEncoder;
import org.web3j.abi.datatypes.DynamicBytes;
import org.web3j.abi.datatypes.Function;
import org.web3j.abi.datatypes.generated.Bytes32;
import org.web3j.crypto.Sign;

/** Asks the contract wallets of one chain whether they stand behind a signature (EIP-1271). */
public record ContractWallets(long chainId, JsonRpc rpc) {
  /** The whole word: a contract that echoes its input also begins its answer with these bytes. */
  private static final String VALID = "0x1626ba7e" + "0".repeat(56);

  /** Enough for a passkey that is checked without a precompile. */
  private static final long GAS = 2_000_000;

  private static final Pattern CONTRACT_FAILED =
      Pattern.compile("(?i)revert|out ?of ?gas|invalid ?(fe)?(opcode|jump)|stack|EVM error");

  private record Call(String to, String data, String gas) {}

  /** Throws {@link Outage} if the chain cannot say. */
  public boolean approves(String wallet, byte[] message, byte[] signature) {
    var question =
        new Function(
            "isValidSignature",
            List.of(new Bytes32(Sign.getEthereumMessageHash(message)), new DynamicBytes(signature)),
            List.of());
    var call = new Call(wallet, FunctionEncoder.encode(question), EvmNode.hex(GAS));
    try {
      return VALID.equalsIgnoreCase(rpc.call("eth_call", String.class, call, "latest"));
    } catch (RpcError refusal) {
      if (refusal.code() == 3 || CONTRACT_FAILED.matcher(refusal.reason()).find()) {
        return false;
      }
      throw refusal;
    }
  }
}
