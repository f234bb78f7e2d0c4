package tocsin.simulator.decode;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import tocsin.engine.encoding.rrc.SegmentJoiner;
import tocsin.engine.encoding.rrc.SystemInformation;
import tocsin.scenario.BadInputException;
import tocsin.scenario.capture.CaptureInput;
import tocsin.scenario.input.TextFile;

/** Gives a line of JSON for each PDU in a text of hex. A bad one is explained, and passed over. */
final class HexListing {
  /** A file that begins with this many bad PDUs is hardly one of hex. */
  private static final int MAX_BAD_AT_START = 10;

  private final PduDecoder decoder;
  private final ListingOutput out;
  private final SegmentJoiner joiner = new SegmentJoiner();
  private long good;
  private long bad;

  HexListing(PduDecoder decoder, ListingOutput out) {
    this.decoder = decoder;
    this.out = out;
  }

  /** Lists an input, and returns whether all its PDUs were valid. */
  boolean list(CaptureInput input, boolean standardInput) {
    if (!standardInput && !input.isText()) {
      throw input.notACapture();
    }
    Reader text =
        standardInput
            ? new InputStreamReader(input.stream(), StandardCharsets.UTF_8)
            : TextFile.of(input.name(), input.stream(), out::notice);
    HexEntries entries = new HexEntries(new BufferedReader(text), !standardInput);
    try {
      for (HexEntries.Entry entry = entries.next(); entry != null; entry = entries.next()) {
        show(entry.hex(), (standardInput ? "line " : input.name() + ":") + entry.line());
        if (!standardInput && good == 0 && bad == MAX_BAD_AT_START) {
          throw new BadInputException(input.name() + ": this is neither a capture nor PDUs in hex");
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read " + input.name(), e);
    }
    if (!standardInput && good + bad == 0) {
      throw new BadInputException(input.name() + ": it holds no PDU; write one on each line");
    }
    return bad == 0;
  }

  private void show(String hex, String place) {
    try {
      PduDecoder.Shown shown = decoder.decodeHex(hex);
      if (shown.message() instanceof SystemInformation message) {
        for (SegmentJoiner.Joined text : joiner.addAll(message)) {
          if (text.segments() > 1) {
            PduJson.addJoined(shown.json().withArray("joined").addObject(), text);
          }
        }
      }
      out.line(PduJson.oneLine(shown.json()));
      good++;
    } catch (BadInputException e) {
      out.notice(place + ": " + e.getMessage());
      bad++;
    }
  }
}
