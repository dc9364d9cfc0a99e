"""Running a script on the firmware that run-cortex-m builds.

The emulator loads three things into RAM that the firmware leaves alone: the heap's size, some lines
to be taken as typed at the raw prompt, and the script's folder in MicroPython's ROMFS format. The
lines mount the folder and run the script. Typing them on the serial port would not do: the emulator
can take minutes to notice input that came before the port was switched on.
"""

import subprocess

ADDRESS, FILES_OFFSET = 0x21000000, 1024
FILE_SYSTEM, FILE, DATA = 0x14A6B1, 5, 2  # kinds of record
RAW_PROMPT, END = "\x01", "\x04"  # END closes a command, its output, and its errors


def number(n):
    """Seven bits a byte, the highest first. The top bit says that more follow."""
    groups = [n & 0x7F]
    while n := n >> 7:
        groups.append(n & 0x7F | 0x80)
    return bytes(reversed(groups))


def record(kind, payload):
    return number(kind) + number(len(payload)) + payload


def file_system(folder):
    files = b""
    for path in sorted(folder.glob("*.*py")):
        name = path.name.encode()
        files += record(FILE, number(len(name)) + name + record(DATA, path.read_bytes()))
    return record(FILE_SYSTEM, files)


def run(firmware, script, heap_kb):
    """Return what the script printed, and its traceback if it failed."""
    files = file_system(script.parent)
    typed = (
        f"{RAW_PROMPT}import machine, os, uctypes, vfs\n"
        f"files = uctypes.bytearray_at({ADDRESS + FILES_OFFSET}, {len(files)})\n"
        "vfs.mount(vfs.VfsRom(files), '/files'); os.chdir('/files')\n"
        f"execfile({script.name!r}){END}machine.reset(){END}"
    )
    head = (heap_kb * 1024).to_bytes(4, "little") + typed.encode()
    image = script.with_name("memory.bin")
    image.write_bytes(head.ljust(FILES_OFFSET) + files)
    command = [
        *("qemu-system-arm", "-machine", "mps2-an385", "-kernel", firmware),
        *("-display", "none", "-monitor", "none", "-serial", "stdio", "-nic", "none"),
        *("-device", f"loader,addr={ADDRESS},file={image},force-raw=on"),
        "-semihosting",  # by which machine.reset() ends the emulator
    ]
    said = subprocess.run(command, input="", capture_output=True, text=True, timeout=1800)
    assert ">OK" in said.stdout, said.stdout + said.stderr
    output, errors, *_ = said.stdout.split(">OK", 1)[1].split(END)
    return output, errors
