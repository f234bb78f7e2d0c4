/**
 * The engine's API.
 *
 * <p>Build a {@link tocsin.engine.Network} and a {@link tocsin.engine.Warning}. Then drive a {@link
 * tocsin.engine.Shard} from your own thread and clock, or start an {@link tocsin.engine.Engine}
 * that has threads of its own. A {@link tocsin.engine.Tap} receives what the cells send.
 */
package tocsin.engine;
