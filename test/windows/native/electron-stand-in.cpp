// What packaging needs of electron.exe: a fuse wire, here of version 1 with eight fuses as Electron ships them.
volatile char wire[] = "dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX\x01\x08" "10110001";

int main() { return wire[0] != 'd'; }
