package tocsin.live;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;

/**
 * How an {@link EnbFleet} reaches its MMEs.
 *
 * @param mmes the pool; each has the addresses of one endpoint
 * @param localAddresses our endpoints, which the eNBs take in turn; none leaves it to the routes
 * @param connectsPerSecond how fast associations are started with each MME
 * @param setupTimeoutMs how long an MME has to answer S1 Setup
 */
public record FleetConfig(
    List<List<InetSocketAddress>> mmes,
    List<List<InetAddress>> localAddresses,
    int connectsPerSecond,
    long setupTimeoutMs) {

  List<InetAddress> localAddressesOf(int enbIndex) {
    return localAddresses.isEmpty()
        ? List.of()
        : localAddresses.get(enbIndex % localAddresses.size());
  }
}
