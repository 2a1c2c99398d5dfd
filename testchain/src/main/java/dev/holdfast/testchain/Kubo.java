package dev.holdfast.testchain;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.stream.Stream;
import okhttp3.MediaType;
import okhttp3.MultipartBody;
import okhttp3.RequestBody;

/**
 * A Kubo node that knows no peers but those it is introduced to. Options are those of Kubo's RPC,
 * written as {@code "cid-version=1"}.
 */
public final class Kubo extends ProcessPart {
  private static final RequestBody DIRECTORY =
      RequestBody.create(new byte[0], MediaType.get("application/x-directory"));

  /** Two nodes that dial each other at the same instant both fail the handshake. */
  private static final Object DIALLING = new Object();

  private final KuboRepository repository;
  private final Http rpc;
  private final Http gateway;
  private final Set<Kubo> peers = new CopyOnWriteArraySet<>();

  public Kubo(String name, Path directory) {
    super(name, directory);
    repository = new KuboRepository(directory(), log());
    rpc = new Http(Ports.url(repository.rpcPort()));
    gateway = new Http(Ports.url(repository.gatewayPort()));
  }

  public String rpcUrl() {
    return rpc.url();
  }

  public Http gateway() {
    return gateway;
  }

  /** The {@code IPFS_PATH} that points the {@code ipfs} command at this node. */
  public Path repository() {
    return repository.path();
  }

  /** The multiaddress that other nodes dial, with the peer id. */
  public String address() {
    return repository.swarmAddress() + "/p2p/" + repository.peerId();
  }

  /** Connects the two nodes whenever both are up. */
  public void peerWith(Kubo other) {
    peers.add(other);
    other.peers.add(this);
    connect(other);
  }

  /** Adds and pins a file. Returns its CID, as do the other ways of adding. */
  public String add(byte[] content, String... options) {
    return add(form().addFormDataPart("file", "file", RequestBody.create(content)), options);
  }

  /** Adds a file or a directory tree, streaming it from the disk. */
  public String add(Path root, String... options) {
    var files = new TreeMap<Path, RequestBody>();
    try (var paths = Files.walk(root)) {
      paths.forEach(
          path ->
              files.put(
                  Path.of("root").resolve(root.relativize(path)),
                  Files.isDirectory(path) ? DIRECTORY : RequestBody.create(path.toFile(), null)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return addTree(files, options);
  }

  /** Adds a directory whose files are named by their paths, such as {@code "css/site.css"}. */
  public String addDirectory(Map<String, byte[]> contents, String... options) {
    var files = new TreeMap<>(Map.of(Path.of("root"), DIRECTORY));
    contents.forEach(
        (name, content) -> {
          Path file = Path.of("root", name);
          files.put(file, RequestBody.create(content));
          for (Path parent = file.getParent(); parent != null; parent = parent.getParent()) {
            files.put(parent, DIRECTORY);
          }
        });
    return addTree(files, options);
  }

  /** Stores dag-json as a block of dag-cbor, or of the {@code store-codec} given. Not pinned. */
  public String dagPut(String dagJson, String... options) {
    return upload("dag/put", dagJson.getBytes(UTF_8), options).json().at("/Cid/~1").asString();
  }

  /** Stores a raw block, or one of the {@code cid-codec} and {@code mhtype} given. Not pinned. */
  public String blockPut(byte[] block, String... options) {
    return upload("block/put", block, options).json().required("Key").asString();
  }

  public void importCar(byte[] car, String... options) {
    upload("dag/import", car, options);
  }

  /** Reads a file from this node's own blocks. */
  public byte[] cat(String path) {
    return call("cat", "arg=" + path, "offline=true").body();
  }

  /** The bytes of the DAG's distinct blocks, all of which this node must hold. */
  public long size(String cid) {
    var stat = call("dag/stat", "arg=" + cid, "offline=true", "progress=false");
    return stat.json().required("TotalSize").asLong();
  }

  public boolean hasBlock(String cid) {
    var reply = post("block/stat", RequestBody.EMPTY, "arg=" + cid, "offline=true");
    if (reply.status() == 500 && reply.text().contains("not found")) {
      return false;
    }
    return reply.orFail().json().has("Key");
  }

  /** Deletes a block's file behind the node's back, as a failing disk would. */
  public void loseBlock(String cid) {
    String key =
        call("cid/format", "arg=" + cid, "f=%M", "v=1", "b=base32upper")
            .json()
            .required("Formatted")
            .asString();
    String shard = key.substring(key.length() - 3, key.length() - 1);
    try {
      Files.delete(repository().resolve("blocks").resolve(shard).resolve(key + ".data"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The recursive pins, each in the CID version that it was pinned by. */
  public Set<String> pins() {
    return new TreeSet<>(call("pin/ls", "type=recursive").json().path("Keys").propertyNames());
  }

  public void pin(String cid) {
    call("pin/add", "arg=" + cid);
  }

  public void unpin(String cid) {
    call("pin/rm", "arg=" + cid);
  }

  public void gc() {
    call("repo/gc", "silent=true");
  }

  /** The base32 CIDv1 of the same content. */
  public String toV1(String cid) {
    return formatCid(cid, "v=1", "b=base32");
  }

  public String toV0(String cid) {
    return formatCid(cid, "v=0", "b=base58btc");
  }

  /** Any other RPC command, such as {@code call("block/rm", "arg=" + cid)}. It must succeed. */
  public Reply call(String command, String... options) {
    return post(command, RequestBody.EMPTY, options).orFail();
  }

  /** Restarts the node with no blocks and no pins, under the same peer id. */
  public void wipe() {
    erase();
    start();
  }

  void erase() {
    kill();
    Directories.delete(repository.path());
  }

  String rpcMultiaddress() {
    return Ports.multiaddress(repository.rpcPort());
  }

  @Override
  protected Command command() {
    repository.configure(peers.stream().map(peer -> peer.repository).toList());
    return Command.of(Tools.ipfs(), "daemon").env("IPFS_PATH", repository.path());
  }

  @Override
  protected boolean isReady() {
    return call("id").json().path("ID").asString().equals(repository.peerId());
  }

  /** Peering would connect them too, but only after a back-off of several seconds. */
  @Override
  protected void afterStart() {
    peers.forEach(this::connect);
  }

  private void connect(Kubo other) {
    synchronized (DIALLING) {
      if (isServing() && other.isServing()) {
        call("swarm/connect", "arg=" + other.address());
      }
    }
  }

  private boolean isServing() {
    try {
      return isRunning() && isReady();
    } catch (UncheckedIOException stillStarting) {
      return false;
    }
  }

  private String formatCid(String cid, String version, String base) {
    return call("cid/format", "arg=" + cid, version, base).json().required("Formatted").asString();
  }

  /** Kubo wants each directory directly before its entries. */
  private String addTree(Map<Path, RequestBody> files, String... options) {
    var depthFirst = new TreeMap<String, RequestBody>();
    files.forEach((path, body) -> depthFirst.put(path.toString().replace('/', '\0'), body));
    var form = form();
    depthFirst.forEach(
        (name, body) -> form.addFormDataPart("file", encode(name.replace('\0', '/')), body));
    return add(form, options);
  }

  private String add(MultipartBody.Builder form, String... options) {
    var added = Json.lines(post("add", form.build(), options).orFail().text());
    return added.getLast().required("Hash").asString();
  }

  private Reply upload(String command, byte[] content, String... options) {
    var form = form().addFormDataPart("file", "file", RequestBody.create(content));
    return post(command, form.build(), options).orFail();
  }

  private Reply post(String command, RequestBody body, String... options) {
    String query =
        Stream.of(options)
            .map(option -> encode(option).replaceFirst("%3D", "="))
            .collect(joining("&"));
    return rpc.send("POST", "/api/v0/" + command + "?" + query, body);
  }

  private static MultipartBody.Builder form() {
    return new MultipartBody.Builder().setType(MultipartBody.FORM);
  }

  private static String encode(String text) {
    return URLEncoder.encode(text, UTF_8);
  }
}
