package tocsin.cli.scenario;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import tocsin.cbs.CbData;
import tocsin.cli.cap.CapAlert;
import tocsin.cli.cap.CapAlert.Choices;
import tocsin.cli.cap.CapAlert.Message;
import tocsin.cli.cap.CapAlert.Name;
import tocsin.cli.input.Words;
import tocsin.cli.scenario.Step.Target;
import tocsin.cli.scenario.Value.Form;
import tocsin.engine.Warning;

/** Expands a CAP file into the kills and warnings that it stands for. */
final class CapSteps {
  static final List<String> KEYS =
      Requests.withTargetKeys(
          "file", "messageId", "serial", "period", "count", "concurrent", "language");

  private static final int PERIOD_SECONDS = 60;
  private static final Duration VALID_FOR = Duration.ofHours(1);

  private final Setting setting;
  private final Targets targets;
  private final Requests requests;
  private final Map<String, List<Step.Warn>> sent = new HashMap<>();

  CapSteps(Setting setting, Targets targets, Requests requests) {
    this.setting = setting;
    this.targets = targets;
    this.requests = requests;
  }

  /** A step of a timeline, which must come in time order: it ends what earlier ones began. */
  List<Step> inTimeline(long atMs, Value step, Value keys) {
    CapAlert alert = read(keys);
    List<Step> steps = new ArrayList<>();
    for (String earlier : alert.supersedes()) {
      for (Step.Warn warn : sent.getOrDefault(earlier, List.of())) {
        Warning old = warn.warning();
        steps.add(
            new Step.Kill(atMs, step.place(), old.messageId(), old.serial(), false, warn.target()));
      }
    }
    if (!alert.supersedes().isEmpty()) {
      setting.notice(
          keys,
          steps.isEmpty()
              ? "no earlier step sent an alert that this one refers to, so it stops nothing"
              : "messages of earlier alerts that this one stops: " + steps.size());
    }
    String refusal = alert.isCancel() ? null : alert.refusal(choices(keys));
    if (refusal != null && !steps.isEmpty()) {
      setting.notices().accept(alert.place().say(refusal));
    } else if (!alert.isCancel()) {
      for (Step warn : warnings(atMs, step, keys, alert)) {
        sent.computeIfAbsent(alert.identifier(), id -> new ArrayList<>()).add((Step.Warn) warn);
        steps.add(warn);
      }
    }
    return steps;
  }

  /** A command of its own, which knows nothing of earlier ones. */
  List<Step> alone(Value keys, boolean onlyStop) {
    CapAlert alert = read(keys);
    Choices choices = choices(keys);
    List<Name> names = new ArrayList<>();
    // An Update's serial is its own; a Cancel has none, so there it is the earlier alert's.
    var earlier =
        alert.isCancel() ? choices : new Choices(choices.messageId(), null, choices.languages());
    alert.supersedes().forEach(id -> names.addAll(alert.possibleNames(id, earlier)));
    if (!names.isEmpty()) {
      setting.notice(
          keys.get("file"),
          "what it refers to is stopped under each identifier that it may have had, in "
              + names.size()
              + " requests");
    }
    if (onlyStop && !alert.isCancel()) {
      names.addAll(alert.namesAs(alert.identifier(), choices));
    }
    List<Step> steps = new ArrayList<>();
    for (Target target : targets.read(keys, keys, null)) {
      for (Name name : names) {
        steps.add(new Step.Kill(0, alert.place(), name.messageId(), name.serial(), false, target));
      }
    }
    if (!onlyStop && !alert.isCancel()) {
      steps.addAll(warnings(0, keys, keys, alert));
    }
    if (steps.isEmpty()) {
      throw alert
          .place()
          .error("this is no wireless alert; give the --message-id it was sent with");
    }
    return steps;
  }

  private List<Step> warnings(long atMs, Value step, Value keys, CapAlert alert) {
    String refusal = alert.refusal(choices(keys));
    if (refusal != null) {
      throw alert.place().error(refusal);
    }
    List<Step> steps = new ArrayList<>();
    for (Message message : alert.messages(choices(keys))) {
      int period = keys.get("period", PERIOD_SECONDS, Requests::periodSeconds);
      int count = keys.get("count", countUntilExpiry(message, period), Value.upTo(0xffff));
      CbData text = CbData.encode(message.text(), message.language());
      Warning.Builder builder =
          Warning.builder(message.name().messageId(), message.name().serial())
              .periodSeconds(period)
              .count(count)
              .contents(text.dcs(), text.octets());
      if (!keys.has("count") || !keys.has("period")) {
        setting.notices().accept(message.place().say("period " + period + "s, count " + count));
      }
      boolean replaces = !keys.get("concurrent", builder.build().concurrent(), Words::truth);
      if (replaces && !steps.isEmpty()) {
        setting
            .notices()
            .accept(
                message.place().say("left out after all: not concurrent, it would end the first"));
      } else {
        var shapes = new ArrayList<>(Shapes.of(keys));
        steps.addAll(
            requests.warn(atMs, step, keys, builder, shapes.isEmpty() ? message.shapes() : shapes));
      }
    }
    return steps;
  }

  private static int countUntilExpiry(Message message, int periodSeconds) {
    long seconds = Objects.requireNonNullElse(message.validFor(), VALID_FOR).toSeconds();
    return periodSeconds == 0
        ? 1
        : (int) Math.max(1, Math.min(0xffff, (seconds + periodSeconds - 1) / periodSeconds));
  }

  private CapAlert read(Value keys) {
    Value file = keys.form() == Form.MAP ? keys.withKeys(KEYS).get("file") : keys;
    return CapAlert.read(file.existingFile(setting.folder()), setting.notices());
  }

  private static Choices choices(Value keys) {
    return new Choices(
        keys.find("messageId", Value.upTo(0xffff)),
        keys.find("serial", Value.upTo(0xffff)),
        keys.has("language") ? keys.get("language").words(tag -> tag) : List.of());
  }
}
