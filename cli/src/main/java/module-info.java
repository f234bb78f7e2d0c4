import org.jspecify.annotations.NullMarked;

/** The {@code tocsin} command. It exports nothing. */
@NullMarked
@SuppressWarnings("requires-automatic")
module tocsin.cli {
  requires tocsin.engine;
  requires tocsin.frontend;
  requires tocsin.taps;
  requires com.fasterxml.jackson.databind;
  requires de.siegmar.fastcsv;
  requires info.picocli;
  requires java.xml;
  requires org.locationtech.jts;
  requires org.slf4j;
  requires org.snakeyaml.engine.v2;
}
