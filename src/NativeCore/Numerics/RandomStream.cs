using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace NativeCore.Numerics;

/// <summary>
/// Random numbers as a pure function of seed, stage and position, by Threefry-2x64-20 (Salmon et al. 2011),
/// so that any worker can draw any sample.
/// </summary>
internal readonly record struct RandomStream(ulong Seed, ulong Stage)
{
    private const int Group = 16;
    private const ulong NormalWord = 0;
    private const ulong UniformWord = 1;

    /// <summary>Standard normals from the given position on. Radii come from 64 bits, so the tails are right to 9.4 deviations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Normals(long position, Span<double> normals)
    {
        Span<double> edge = stackalloc double[Group];
        while (!normals.IsEmpty)
        {
            int skip = (int)(position % Group), count = Math.Min(Group - skip, normals.Length);
            BoxMuller((ulong)(position / Group), count == Group ? normals : edge);
            if (count < Group) edge.Slice(skip, count).CopyTo(normals);
            position += count;
            normals = normals[count..];
        }
    }

    /// <summary>A uniform number in [0, 1), independent of the normals.</summary>
    public double Uniform(long position) =>
        Math.ScaleB(Encrypt(Vector512.Create((ulong)position), Vector512.Create(UniformWord)).First[0] >> 11, -53);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (Vector512<ulong> First, Vector512<ulong> Second) Encrypt(Vector512<ulong> first, Vector512<ulong> second)
    {
        ulong a = Seed, b = Stage, c = 0x1BD11BDAA9FC1A22 ^ a ^ b;
        first += Vector512.Create(a);
        second += Vector512.Create(b);
        for (ulong injection = 1; injection <= 5; injection++)
        {
            if (injection % 2 == 1)
            {
                second = Mix(first += second, second, 16);
                second = Mix(first += second, second, 42);
                second = Mix(first += second, second, 12);
                second = Mix(first += second, second, 31);
            }
            else
            {
                second = Mix(first += second, second, 16);
                second = Mix(first += second, second, 32);
                second = Mix(first += second, second, 24);
                second = Mix(first += second, second, 21);
            }

            (a, b, c) = (b, c, a);
            first += Vector512.Create(a);
            second += Vector512.Create(b + injection);
        }

        return (first, second);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<ulong> Mix(Vector512<ulong> sum, Vector512<ulong> word, int rotation) =>
        sum ^ ((word << rotation) | (word >>> (64 - rotation)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BoxMuller(ulong group, Span<double> normals)
    {
        const double Unit = 1.0 / 4294967296 / 4294967296;
        var (first, second) = Encrypt(Vector512.Create(group * (Group / 2)) + Vector512<ulong>.Indices, Vector512.Create(NormalWord));
        Vector512<double> uniform = (Vector512.ConvertToDouble(first) + Vector512.Create(0.5)) * Unit;
        Vector512<double> radius = Vector512.Sqrt(Vector512.Abs(2 * Vector512.Log(uniform)));
        var (sine, cosine) = Vector512.SinCos(Vector512.ConvertToDouble(second) * (Math.Tau * Unit));
        (radius * cosine).CopyTo(normals);
        (radius * sine).CopyTo(normals[(Group / 2)..]);
    }
}
