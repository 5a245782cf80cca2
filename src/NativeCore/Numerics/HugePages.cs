using System.Runtime.InteropServices;

namespace NativeCore.Numerics;

/// <summary>Linux gives huge pages on request. They save most page faults, and most misses of the address cache, on large grids.</summary>
internal static partial class HugePages
{
    private const int Size = 2 << 20, Wanted = 14;

    /// <summary>Asks for them within a range that has not been touched yet. It is only a hint, so a refusal is ignored.</summary>
    public static void Advise(nint start, nint length)
    {
        nint first = (start + Size - 1) & -Size, end = (start + length) & -Size;
        if (OperatingSystem.IsLinux() && end > first) _ = Madvise(first, end - first, Wanted);
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Madvise(nint start, nint length, int advice);
}
