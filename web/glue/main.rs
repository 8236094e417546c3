//! Writes the JavaScript around a wasm module. Unlike wasm-bindgen's own command, this is always of
//! the version in `Cargo.lock`, which it has to be.

use anyhow::Context;
use wasm_bindgen_cli_support::Bindgen;

fn main() -> anyhow::Result<()> {
    let argument = |place| std::env::args_os().nth(place).context("usage: MODULE.wasm FOLDER");
    let mut glue = Bindgen::new();
    glue.input_path(argument(1)?).out_name("warpdoku").web(true)?;
    glue.typescript(true).remove_name_section(true).omit_default_module_path(false);
    glue.generate(argument(2)?)
}
