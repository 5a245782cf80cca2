using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using NativeCore.Numerics;

namespace NativeCore.Solvers.Multigrid;

/// <summary>Red-black Gauss-Seidel. Across a periodic seam it sees the values from before the half sweep, so any size can be periodic.</summary>
internal static unsafe class Smoother
{
    private const float OverRelaxation = 1.25f;

    /// <summary>
    /// Over-relaxes every other cell of a line, from a first column on, and returns the largest move. The diagonal only scales the step,
    /// so a rough reciprocal will do, and none is stored. Meanwhile an upcoming line, unless null, is fetched into the cache.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static TLanes Relax<TLanes, TShape, TLoad>(Stencil<TLanes> stencil, int line, int first, TLanes* values, TLoad load, TLanes* upcoming)
        where TLanes : unmanaged, ILanes<TLanes>
        where TShape : struct, IShape
        where TLoad : struct, ILoad<TLanes>
    {
        nint stride = stencil.Stride, layer = stencil.LayerStride, point = line + first, end = line + stencil.Columns;
        TLanes* u = values + point, west = stencil.Conductance(0) + point, south = stencil.Conductance(1) + point, front = stencil.Front<TShape>((int)point);
        TLanes left = u[-1], factor = TLanes.All(OverRelaxation), largest = default;
        for (; point <= end; point += 2, u += 2, west += 2, south += 2)
        {
            if (Sse.IsSupported && upcoming is not null)
            {
                Sse.Prefetch1(upcoming);
                Sse.Prefetch1(upcoming + 1);
                upcoming += 2;
            }

            TLanes centre = *u, right = u[1], w = *west, e = west[1], s = *south, n = south[stride], diagonal = w + e + (s + n);
            TLanes pull = TLanes.MultiplyAdd(w, left - centre, TLanes.MultiplyAdd(e, right - centre, load[point]));
            pull = TLanes.MultiplyAdd(s, u[-stride] - centre, TLanes.MultiplyAdd(n, u[stride] - centre, pull));
            if (TShape.HasDepth)
            {
                pull = TLanes.MultiplyAdd(*front, u[-layer] - centre, TLanes.MultiplyAdd(front[layer], u[layer] - centre, pull));
                diagonal += *front + front[layer];
                front += 2;
            }

            TLanes move = pull * TLanes.RoughReciprocal(diagonal);
            (*u, left, largest) = (TLanes.MultiplyAdd(factor, move, centre), right, TLanes.Max(largest, TLanes.Abs(move)));
        }

        stencil.WrapColumns(values + line);
        return largest;
    }
}
