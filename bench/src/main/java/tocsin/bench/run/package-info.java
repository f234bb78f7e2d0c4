/** Whole processes of {@code tocsin run}, beside an earlier release and a bare timer library. */
package tocsin.bench.run;
