using System.Runtime.InteropServices;

namespace Unextendibility.LinearAlgebra;

/// <summary>
/// Keeps a helper thread off the core of the thread that it helps. Linux may start or wake both on one core, most of all
/// in a virtual machine, and they then take turns for longer than a small solve lasts. Elsewhere this does nothing.
/// </summary>
internal sealed partial class Cores
{
    // The size of glibc's cpu_set_t, in words.
    private const int Words = 16;
    private readonly ulong[] allowed = new ulong[Words];
    private int avoided = -1;

    /// <summary>The cores that the calling thread may use.</summary>
    public Cores() => _ = OperatingSystem.IsLinux() ? GetAffinity(0, Words * sizeof(ulong), allowed) : 0;

    /// <summary>The calling thread's core, or −1.</summary>
    public static int Current => OperatingSystem.IsLinux() ? GetCore() : -1;

    /// <summary>Confines the calling thread to the other cores. Linux refuses if there are none.</summary>
    public void Avoid(int core)
    {
        if (core == avoided || (uint)core >= 64 * Words)
            return;
        ulong[] others = [.. allowed];
        others[core / 64] &= ~(1UL << core % 64);
        _ = SetAffinity(0, Words * sizeof(ulong), others);
        avoided = core;
    }

    [LibraryImport("libc", EntryPoint = "sched_getcpu")]
    private static partial int GetCore();

    [LibraryImport("libc", EntryPoint = "sched_getaffinity")]
    private static partial int GetAffinity(int thread, nint bytes, Span<ulong> mask);

    [LibraryImport("libc", EntryPoint = "sched_setaffinity")]
    private static partial int SetAffinity(int thread, nint bytes, ReadOnlySpan<ulong> mask);
}
