using System.Runtime.CompilerServices;
using NativeCore.Numerics;

namespace NativeCore.Solvers.Multigrid;

/// <summary>
/// One grid of the hierarchy, and its smoother: over-relaxed Gauss-Seidel in line order, which lanes vectorise for free and which
/// needs no colouring, so any size can be periodic. Across a periodic seam it sees the values from before the sweep.
/// </summary>
internal sealed unsafe class Level<TLanes, TShape>(Stencil<TLanes> stencil)
    where TLanes : unmanaged, ILanes<TLanes>
    where TShape : struct, IShape
{
    private const float OverRelaxation = 1.1875f;

    private readonly AlignedBuffer<TLanes> load = new(stencil.Mesh.Points), correction = new(stencil.Mesh.Points), relaxation = new(stencil.Mesh.Points);

    public Stencil<TLanes> Stencil => stencil;

    public TLanes* Load => load.Start;

    public TLanes* Correction => correction.Start;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void InvertDiagonal(int line)
    {
        nint columns = stencil.Columns, layer = stencil.LayerStride;
        TLanes* west = stencil.Conductance(0) + line, south = stencil.Conductance(1) + line, north = south + stencil.Stride;
        TLanes* front = stencil.Front<TShape>(line), inverse = relaxation.Start + line;
        TLanes factor = TLanes.All(OverRelaxation);
        for (nint i = 1; i <= columns; i++)
        {
            TLanes diagonal = west[i] + west[i + 1] + (south[i] + north[i]);
            inverse[i] = factor / (TShape.HasDepth ? diagonal + (front[i] + front[i + layer]) : diagonal);
        }
    }

    /// <summary>The exact solve on a grid of one cell. A body that nothing holds has no conductance there, and gets no correction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SolveOneCell()
    {
        int cell = stencil.Lines[0] + 1;
        TLanes diagonal = default;
        for (int axis = 0; axis < stencil.Mesh.Axes.Length; axis++)
            diagonal += stencil.Conductance(axis)[cell] + stencil.Conductance(axis)[cell + stencil.Mesh.Stride(axis)];
        Correction[cell] = TLanes.IfGreater(diagonal, default, Load[cell] / diagonal, default);
    }

    /// <summary>Forgets the last correction where <see cref="SmoothFromZero"/> would see it: across a periodic seam.</summary>
    public void BeginFromZero()
    {
        if (stencil.WrapsLines) correction.Span.Clear();
    }

    /// <summary>One line of a forward sweep that starts from zero, whatever the correction held.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SmoothFromZero(int line)
    {
        nint columns = stencil.Columns;
        TLanes* z = Correction + line, below = z - stencil.Stride, before = z - stencil.LayerStride, r = Load + line;
        TLanes* west = stencil.Conductance(0) + line, south = stencil.Conductance(1) + line, front = stencil.Front<TShape>(line), inverse = relaxation.Start + line;
        TLanes last = default;
        for (nint i = 1; i <= columns; i++)
        {
            // Only the outer operation waits for the cell before.
            TLanes weight = inverse[i], pull = TLanes.MultiplyAdd(south[i], below[i], r[i]);
            if (TShape.HasDepth) pull = TLanes.MultiplyAdd(front[i], before[i], pull);
            z[i] = last = TLanes.MultiplyAdd(weight * west[i], last, weight * pull);
        }

        stencil.WrapColumns(z);
    }

    /// <summary>One line of a sweep: forward for a step of 1, backward for −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Smooth(int line, nint step)
    {
        nint columns = stencil.Columns, layer = stencil.LayerStride;
        TLanes* z = Correction + line, next = z + step, below = z - stencil.Stride, above = z + stencil.Stride, r = Load + line;
        TLanes* west = stencil.Conductance(0) + line, behind = step > 0 ? west : west + 1, ahead = step > 0 ? west + 1 : west;
        TLanes* south = stencil.Conductance(1) + line, north = south + stencil.Stride, front = stencil.Front<TShape>(line), inverse = relaxation.Start + line;
        nint first = step > 0 ? 1 : columns, end = first + (step * columns);
        TLanes last = z[first - step], keep = TLanes.All(1 - OverRelaxation);
        for (nint i = first; i != end; i += step)
        {
            TLanes weight = inverse[i];
            TLanes pull = TLanes.MultiplyAdd(south[i], below[i], TLanes.MultiplyAdd(north[i], above[i], TLanes.MultiplyAdd(ahead[i], next[i], r[i])));
            if (TShape.HasDepth) pull = TLanes.MultiplyAdd(front[i], z[i - layer], TLanes.MultiplyAdd(front[i + layer], z[i + layer], pull));
            z[i] = last = TLanes.MultiplyAdd(weight * behind[i], last, TLanes.MultiplyAdd(weight, pull, keep * z[i]));
        }

        stencil.WrapColumns(z);
    }
}
