/** SBc-AP (TS 29.168), between a CBC and an MME. Start at {@link tocsin.sbcap.SbcapCodec}. */
package tocsin.sbcap;
