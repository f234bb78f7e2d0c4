/**
 * Runs {@code tocsin check} on captures or live, and writes its verdicts for people and programs.
 * The rules are in {@link tocsin.simulator.check.judge}.
 */
package tocsin.simulator.check;
