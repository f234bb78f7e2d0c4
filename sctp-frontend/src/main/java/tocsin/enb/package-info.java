/** What an eNB does with S1AP, free of sockets and clocks. Start at {@link tocsin.enb.Enbs}. */
package tocsin.enb;
