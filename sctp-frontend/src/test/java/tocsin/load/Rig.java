package tocsin.load;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import tocsin.aper.Fault;
import tocsin.enb.CellEvent;
import tocsin.enb.Enbs;
import tocsin.enb.Reaction;
import tocsin.engine.Network;
import tocsin.engine.Octets;
import tocsin.engine.Release;
import tocsin.engine.Shard;
import tocsin.mme.Association;
import tocsin.mme.Chain;
import tocsin.mme.MmeConfig;
import tocsin.s1ap.S1apCodec;
import tocsin.s1ap.S1apMessage;

/** A load against real eNBs in virtual time. They can be stalled, and their answers spoilt. */
final class Rig {
  static final S1apCodec CODEC = Chain.CODEC;
  static final long STEP_US = 250;
  static final long TIMEOUT_US = 1000 * MmeConfig.DEFAULT.timeoutMs();

  private record Sent(int enb, Octets pdu) {}

  final Load load;
  final Shard shard;
  final List<S1apMessage> requests = new ArrayList<>();
  final List<Association> associations = new ArrayList<>();
  private final Enbs enbs;
  private final ArrayDeque<Sent> unread = new ArrayDeque<>();
  Function<S1apMessage, List<Octets>> spoil = answer -> List.of(CODEC.encode(answer));
  boolean stalled;
  long nowUs;

  Rig(Schedule schedule, Mix mix) {
    this(Chain.small(Release.R17), schedule, mix);
  }

  Rig(Network network, Schedule schedule, Mix mix) {
    Plan plan = new Plan(schedule, mix, network.enbCount());
    load = new Load(plan, MmeConfig.DEFAULT, CODEC, () -> nowUs, (peer, text) -> {});
    shard = Shard.of(network, transmission -> {});
    enbs = new Enbs(network, CODEC);
    for (int enb = 0; enb < network.enbCount(); enb++) {
      associations.add(connect(enb));
    }
  }

  /** Ends an eNB's association with what it had not read, and sets it up again. */
  void reconnect(int enb) {
    associations.get(enb).lost(nowUs / 1000);
    unread.removeIf(sent -> sent.enb == enb);
    associations.set(enb, connect(enb));
  }

  /** Fails or restarts cells, and returns what sends the indications. */
  Runnable play(CellEvent event, int... cellIndices) {
    List<Sent> indications = new ArrayList<>();
    event.apply(shard, cellIndices, CODEC, (enb, pdu) -> indications.add(new Sent(enb, pdu)));
    return () -> indications.forEach(each -> answer(each.enb, each.pdu));
  }

  /** Each answer comes one step after its request. */
  void runFor(long ms) {
    for (long endUs = nowUs + 1000 * ms; nowUs < endUs; ) {
      load.advance();
      nowUs += STEP_US;
      shard.advanceTo(nowUs / 1000);
      while (!stalled && !unread.isEmpty()) {
        read(unread.remove());
      }
      load.mme().advanceTo(nowUs / 1000);
    }
  }

  Figures finish() {
    for (int i = 0; i < 10_000 && load.phase() != Load.Phase.DONE; i++) {
      runFor(10);
    }
    return load.figures();
  }

  /** Lets a stalled eNB answer its oldest request. */
  void readOne() {
    read(unread.remove());
  }

  int unread() {
    return unread.size();
  }

  void answer(int enb, Octets pdu) {
    associations.get(enb).received(pdu, nowUs / 1000);
  }

  private Association connect(int enb) {
    Association association = load.mme().acceptEnb(pdu -> unread.add(new Sent(enb, pdu)));
    association.received(enbs.setupRequest(enb), nowUs / 1000);
    return association;
  }

  private void read(Sent sent) {
    Reaction reaction = enbs.react(sent.enb, sent.pdu);
    Octets reply = reaction.reply();
    if (reaction instanceof Reaction.Command command) {
      requests.add(command.request());
      reply = command.apply(shard, sent.enb);
    }
    if (reply != null) {
      try {
        spoil.apply(CODEC.decode(reply).message()).forEach(pdu -> answer(sent.enb, pdu));
      } catch (Fault fault) {
        throw new AssertionError(fault);
      }
    }
  }
}
