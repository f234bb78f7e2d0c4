/** The S1AP messages (TS 36.413) that warnings need. Start at {@link tocsin.s1ap.S1apCodec}. */
package tocsin.s1ap;
