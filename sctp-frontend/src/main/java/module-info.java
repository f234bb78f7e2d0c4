import org.jspecify.annotations.NullMarked;

/** S1AP, SBc-AP, SCTP, and the eNB, MME and CBC roles. */
@NullMarked
@SuppressWarnings({"module", "requires-automatic"})
module tocsin.frontend {
  requires transitive tocsin.engine;
  requires com.sun.jna;
  requires HdrHistogram;
  requires io.netty.buffer;
  requires io.netty.codec;
  requires io.netty.common;
  requires io.netty.transport;
  requires io.netty.transport.sctp;
  requires jdk.sctp;
  requires org.slf4j;

  exports tocsin.aper to
      tocsin.cli;
  exports tocsin.cbc to
      tocsin.cli;
  exports tocsin.enb to
      tocsin.cli;
  exports tocsin.live to
      tocsin.cli;
  exports tocsin.load to
      tocsin.cli;
  exports tocsin.mme to
      tocsin.cli;
  exports tocsin.s1ap to
      tocsin.cli;
  exports tocsin.sbcap to
      tocsin.cli;
  exports tocsin.sctp to
      tocsin.cli;

  // JNA finds the callbacks by reflection.
  opens tocsin.sctp to
      com.sun.jna;
}
