package tocsin.scenario.capture;

/**
 * A receiver on one frequency, which hears one cell at a time.
 *
 * @param address the IP address that it sends from or, if the frames have none, the file's name
 * @param arfcn GSMTAP's ARFCN. MAC-LTE frames have none, so their carrier's number stands for it.
 */
public record AirSource(String address, int arfcn) {
  @Override
  public String toString() {
    return address + " ARFCN " + arfcn;
  }
}
