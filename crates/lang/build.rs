fn main() {
    // The folder is embedded whole, so a new file in it must cause a rebuild.
    println!("cargo::rerun-if-changed=library");
}
