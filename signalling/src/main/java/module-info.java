import org.jspecify.annotations.NullMarked;

/** S1AP, SBc-AP, and the eNB, MME and CBC roles, without sockets or clocks. */
@NullMarked
@SuppressWarnings({"module", "requires-automatic"})
module tocsin.signalling {
  requires transitive tocsin.engine;

  exports tocsin.signalling;
  exports tocsin.signalling.aper to
      tocsin.scenario,
      tocsin.frontend,
      tocsin.simulator;
  exports tocsin.signalling.cbc to
      tocsin.scenario,
      tocsin.frontend,
      tocsin.simulator;
  exports tocsin.signalling.enb to
      tocsin.frontend,
      tocsin.simulator,
      tocsin.cli;
  exports tocsin.signalling.link to
      tocsin.scenario,
      tocsin.frontend,
      tocsin.simulator;
  exports tocsin.signalling.misbehave to
      tocsin.frontend,
      tocsin.scenario,
      tocsin.simulator;
  exports tocsin.signalling.mme to
      tocsin.frontend,
      tocsin.scenario,
      tocsin.simulator,
      tocsin.cli;
  exports tocsin.signalling.s1ap to
      tocsin.frontend,
      tocsin.scenario,
      tocsin.simulator,
      tocsin.cli;
  exports tocsin.signalling.sbcap to
      tocsin.frontend,
      tocsin.scenario,
      tocsin.simulator;
}
