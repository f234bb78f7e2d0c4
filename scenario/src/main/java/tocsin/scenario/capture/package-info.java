/**
 * Finds the S1AP, SBc-AP and RRC PDUs in pcap and pcapng files. Start at {@code CaptureReader},
 * which gives a stream of {@link tocsin.scenario.capture.CaptureEvent}.
 */
package tocsin.scenario.capture;
