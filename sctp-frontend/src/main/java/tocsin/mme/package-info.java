/** An MME stand-in, free of sockets and clocks. Start at {@link tocsin.mme.Mme}. */
package tocsin.mme;
