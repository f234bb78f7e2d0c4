/** What an MME or an eNB does wrong on request, and for how long. The roles carry it out. */
package tocsin.signalling.misbehave;
