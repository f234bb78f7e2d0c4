/** As a module, the example can use only what the engine exports. */
module tocsin.example {
  requires tocsin.engine;
}
