package tocsin.engine.encoding.rrc;

import java.util.List;
import org.jspecify.annotations.Nullable;
import tocsin.engine.Octets;
import tocsin.engine.Sib;

/**
 * An SI message (TS 36.331 6.2.2).
 *
 * @param sibs the blocks, in order
 * @param unreadSibs how many more follow. SIB2 to SIB9 carry no length, so reading stops at one
 *     that is faulty.
 */
public record SystemInformation(List<Block> sibs, int unreadSibs) implements BcchDlSchMessage {
  /** Copies the list. */
  public SystemInformation {
    sibs = List.copyOf(sibs);
  }

  /** One system information block. */
  public sealed interface Block {}

  /** SIB10, the ETWS primary notification. {@code security} is its {@code dummy} field. */
  public record Primary(int messageId, int serial, int warningType, @Nullable Octets security)
      implements Block {}

  /** SIB11 or SIB12: one segment of a text, and for SIB12 of its coordinates. */
  public record Segment(
      Sib sib,
      int messageId,
      int serial,
      int number,
      boolean last,
      Octets text,
      @Nullable Integer dcs,
      @Nullable Octets coordinates)
      implements Block {}

  /** A block that carries no warning, known only by name, such as {@code sib2}. Not encodable. */
  public record Unmodelled(String name) implements Block {}

  @Override
  public Octets encode() {
    return SystemInformationCodec.encode(this);
  }
}
