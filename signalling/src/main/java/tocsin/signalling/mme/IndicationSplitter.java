package tocsin.signalling.mme;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import tocsin.engine.Octets;
import tocsin.signalling.aper.PduSender;
import tocsin.signalling.sbcap.SbcapMessage;

/** Encodes an indication as so many PDUs that each is within the size that a CBC can read. */
final class IndicationSplitter {
  /**
   * About what each part repeats: the header, identifier and serial, and the lists' own headers.
   */
  private static final int REPEATED_OCTETS = 48;

  private final int maxOctets;
  private final Function<SbcapMessage, Octets> encoder;

  IndicationSplitter(int maxOctets, Function<SbcapMessage, Octets> encoder) {
    this.maxOctets = maxOctets;
    this.encoder = encoder;
  }

  /** Sends the PDUs. One list entry always fits in {@link MmeConfig#MIN_SBC_OCTETS}. */
  void send(SbcapMessage indication, PduSender link) {
    Octets pdu = encoder.apply(indication);
    if (pdu.length() <= maxOctets) {
      link.send(pdu);
    } else if (indication instanceof SbcapMessage.Indication answers) {
      int parts = pdu.length() / (maxOctets - REPEATED_OCTETS) + 1;
      divide(answers, parts).forEach(part -> send(part, link));
    } else if (indication instanceof SbcapMessage.PwsRestartIndication restart) {
      halve(restart).forEach(part -> send(part, link));
    } else {
      var failure = (SbcapMessage.PwsFailureIndication) indication;
      halves(failure.cells())
          .forEach(
              cells -> send(new SbcapMessage.PwsFailureIndication(cells, failure.enb()), link));
    }
  }

  /** Gives each part as many cells or eNBs as the others. */
  private static List<SbcapMessage> divide(SbcapMessage.Indication whole, int parts) {
    int entries = whole.report().allCells().size() + whole.emptyEnbs().size();
    List<SbcapMessage> indications = new ArrayList<>();
    IndicationAggregator aggregator =
        new IndicationAggregator(
            whole instanceof SbcapMessage.StopWarningIndication,
            whole,
            Math.max(1, (entries + parts - 1) / parts),
            indications::add);
    aggregator.add(whole.report());
    whole.emptyEnbs().forEach(aggregator::addEmpty);
    aggregator.flush();
    return indications;
  }

  /**
   * Halves the longest list, and repeats the others: the indication does not say which cell is in
   * which area.
   */
  private static List<SbcapMessage.PwsRestartIndication> halve(
      SbcapMessage.PwsRestartIndication m) {
    List<Integer> areas = m.emergencyAreas();
    if (m.cells().size() >= Math.max(m.tais().size(), areas.size())) {
      return halves(m.cells())
          .map(cells -> new SbcapMessage.PwsRestartIndication(cells, m.enb(), m.tais(), areas))
          .toList();
    }
    return m.tais().size() >= areas.size()
        ? halves(m.tais())
            .map(tais -> new SbcapMessage.PwsRestartIndication(m.cells(), m.enb(), tais, areas))
            .toList()
        : halves(areas)
            .map(half -> new SbcapMessage.PwsRestartIndication(m.cells(), m.enb(), m.tais(), half))
            .toList();
  }

  private static <T> Stream<List<T>> halves(List<T> list) {
    int middle = list.size() / 2;
    return Stream.of(list.subList(0, middle), list.subList(middle, list.size()));
  }
}
