/** A Cell Broadcast Centre, free of sockets and clocks. Start at {@link tocsin.cbc.Cbc}. */
package tocsin.cbc;
