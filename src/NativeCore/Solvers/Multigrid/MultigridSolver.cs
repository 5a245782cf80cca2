using System.Runtime.CompilerServices;
using NativeCore.Numerics;

namespace NativeCore.Solvers.Multigrid;

/// <summary>
/// Conjugate gradients, preconditioned by one V-cycle, with one sample in each lane. A lane stops moving once it has converged,
/// so its result does not depend on its neighbours. The finest grid overflows the cache, so an iteration crosses it only twice:
/// upward to take the step, smooth and restrict, and downward to prolong, smooth and form the next direction.
/// </summary>
internal sealed unsafe class MultigridSolver<TLanes, TShape>(Stencil<TLanes> stencil, double tolerance, double smoothness) : ILinearSolver<TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
    where TShape : struct, IShape
{
    private readonly Hierarchy<TLanes, TShape> hierarchy = new(stencil, smoothness);
    private readonly AlignedBuffer<TLanes> direction = new(stencil.Mesh.Points);
    private readonly (int Axis, int Line)[] walls = [.. stencil.Mesh.WallLines()];
    private readonly Convergence[] convergence = new Convergence[TLanes.Count];

    public TLanes* Residual => hierarchy.Finest.Load;

    /// <summary>How many iterations the slowest lane of the last solve took.</summary>
    public int Iterations { get; private set; }

    // Single precision gives up early, because double stands behind it.
    private static int MostIterations => TLanes.IsSingle ? 40 : 2000;

    private static double Epsilon => TLanes.IsSingle ? 1e-8 : 1e-16;

    // Work that needs a line's neighbours trails by a row or a layer; across a periodic seam it has to wait for them all.
    private int Lag => stencil.WrapsLines ? stencil.Lines.Length : TShape.HasDepth ? stencil.Rows : 1;

    public void Prepare() => hierarchy.Prepare();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public uint Solve(TLanes* solution, uint lanes, double slope)
    {
        Array.Fill(convergence, new(tolerance, slope));
        uint solved = 0;
        TLanes step = default, lastProduct = default;
        for (Iterations = 0; lanes != 0 && Iterations < MostIterations; Iterations++)
        {
            TLanes product = Ascend(solution, step);
            hierarchy.Cycle();
            product += CoarseProduct();
            TLanes energy = Descend(TLanes.IfGreater(step, default, product / lastProduct, default), out TLanes steepestSquared);
            (step, lastProduct) = (default, product);
            for (int lane = 0; lane < TLanes.Count; lane++)
            {
                uint bit = 1u << lane;
                if ((lanes & bit) == 0) continue;
                double length = product[lane] / energy[lane];
                bool done = convergence[lane].IsNoise(product[lane], Epsilon), brokeDown = !(length > 0 && double.IsFinite(length));
                if (!done && !brokeDown)
                {
                    step[lane] = length;
                    done = convergence[lane].IsReached(length * Math.Sqrt(steepestSquared[lane]), length * product[lane]);
                }

                if (done) solved |= bit;
                if (done || brokeDown) lanes &= ~bit;
            }
        }

        for (int number = 0; Iterations > 0 && number < stencil.Lines.Length; number++) Advance(stencil.Lines[number], solution, step);
        return solved;
    }

    public void Dispose()
    {
    }

    // With z smoothed from the residual r, leaving the residual s, the symmetric cycle B has r·Br = z·(r + s) + (the same on the coarse grid).
    // Knowing that here lets the way down form the new direction at once.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private TLanes Ascend(TLanes* solution, TLanes step)
    {
        Level<TLanes, TShape> level = hierarchy.Finest;
        Transfer<TLanes, TShape> transfer = hierarchy.FromFinest;
        transfer.ClearCoarseLoad();
        level.BeginFromZero();
        int[] lines = stencil.Lines;
        int lag = Lag;
        nint columns = stencil.Columns;
        TLanes product = default;
        for (int number = 0; number < lines.Length + lag; number++)
        {
            if (number < lines.Length)
            {
                if (Iterations > 0) Step(lines[number], solution, step);
                level.SmoothFromZero(lines[number]);
            }

            if (number == lines.Length - 1) stencil.WrapLines(level.Correction);
            if (number < lag) continue;
            transfer.Restrict(number - lag);
            TLanes* z = level.Correction + lines[number - lag], r = level.Load + lines[number - lag], s = transfer.Residual;
            TLanes sum = default;
            for (nint i = 1; i <= columns; i++) sum += z[i] * (r[i] + s[i]);
            product += sum;
        }

        return product;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private TLanes CoarseProduct()
    {
        Level<TLanes, TShape> coarse = hierarchy.FromFinest.Coarse;
        nint columns = coarse.Stencil.Columns;
        TLanes product = default;
        foreach (int line in coarse.Stencil.Lines)
        {
            TLanes* z = coarse.Correction + line, r = coarse.Load + line;
            TLanes sum = default;
            for (nint i = 1; i <= columns; i++) sum += z[i] * r[i];
            product += sum;
        }

        return product;
    }

    /// <summary>Finishes the cycle and returns the energy p·Ap of the new direction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private TLanes Descend(TLanes memory, out TLanes steepestSquared)
    {
        Level<TLanes, TShape> level = hierarchy.Finest;
        int[] lines = stencil.Lines;
        int lag = Lag;
        TLanes energy = default;
        steepestSquared = default;
        for (int number = lines.Length - 1; number >= -lag; number--)
        {
            if (number >= 0) hierarchy.FromFinest.Prolong(number);
            if (number == 0) stencil.WrapLines(level.Correction);
            if (number + lag >= lines.Length) continue;
            level.Smooth(lines[number + lag], -1);
            energy += Redirect(number + lag, memory, ref steepestSquared);
        }

        stencil.WrapLines(direction.Start);
        foreach (var (axis, line) in walls)
        {
            TLanes* p = direction.Start + line, below = p - stencil.Mesh.Stride(axis), face = stencil.Conductance(axis) + line;
            for (nint i = 1; i <= stencil.Columns; i++) energy += face[i] * (p[i] - below[i]) * (p[i] - below[i]);
        }

        return energy;
    }

    /// <summary>p = z + memory · p along a line. Returns the energy in its faces along x, and in those between it and the lines after it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private TLanes Redirect(int number, TLanes memory, ref TLanes steepestSquared)
    {
        int line = stencil.Lines[number], rows = stencil.Rows;
        nint columns = stencil.Columns, stride = stencil.Stride, layer = stencil.LayerStride;
        TLanes* p = direction.Start + line, z = hierarchy.Finest.Correction + line, old = Iterations == 0 ? z : p;
        TLanes* above = (number + 1) % rows != 0 ? p + stride : p, behind = number + rows < stencil.Lines.Length ? p + layer : p;
        TLanes* west = stencil.Conductance(0) + line, north = stencil.Conductance(1) + line + stride, back = stencil.Front<TShape>(line) + layer;
        TLanes energy = default, steepestX = default, steepestY = default, steepestZ = default, last = TLanes.MultiplyAdd(memory, old[1], z[1]);
        for (nint i = 1; i <= columns; i++)
        {
            TLanes centre = p[i] = TLanes.MultiplyAdd(memory, old[i], z[i]);
            TLanes alongX = centre - last, alongY = above[i] - centre;
            (alongX, alongY, last) = (alongX * alongX, alongY * alongY, centre);
            TLanes here = TLanes.MultiplyAdd(west[i], alongX, north[i] * alongY);
            (steepestX, steepestY) = (TLanes.Max(steepestX, alongX), TLanes.Max(steepestY, alongY));
            if (TShape.HasDepth)
            {
                TLanes alongZ = (behind[i] - centre) * (behind[i] - centre);
                (here, steepestZ) = (TLanes.MultiplyAdd(back[i], alongZ, here), TLanes.Max(steepestZ, alongZ));
            }

            energy += here;
        }

        steepestSquared = TLanes.Max(steepestSquared, TLanes.Max(steepestX * InverseSquare(0), steepestY * InverseSquare(1)));
        if (TShape.HasDepth) steepestSquared = TLanes.Max(steepestSquared, steepestZ * InverseSquare(2));
        stencil.WrapColumns(p);
        energy += west[1] * (p[1] - p[0]) * (p[1] - p[0]);
        return stencil.WrapsColumns ? energy : energy + (west[columns + 1] * last * last);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TLanes InverseSquare(int axis) => TLanes.All(1 / (stencil.Mesh.Axes[axis].Spacing * stencil.Mesh.Axes[axis].Spacing));

    /// <summary>solution += step · p and residual −= step · Ap along a line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step(int line, TLanes* solution, TLanes step)
    {
        nint columns = stencil.Columns, stride = stencil.Stride, layer = stencil.LayerStride;
        TLanes* p = direction.Start + line, below = p - stride, above = p + stride, u = solution + line, r = Residual + line;
        TLanes* west = stencil.Conductance(0) + line, south = stencil.Conductance(1) + line, north = south + stride, front = stencil.Front<TShape>(line);
        TLanes centre = p[1], inflow = west[1] * (p[0] - centre);
        for (nint i = 1; i <= columns; i++)
        {
            TLanes east = p[i + 1], outflow = west[i + 1] * (centre - east);
            TLanes across = TLanes.MultiplyAdd(south[i], below[i] - centre, north[i] * (above[i] - centre));
            if (TShape.HasDepth) across += TLanes.MultiplyAdd(front[i], p[i - layer] - centre, front[i + layer] * (p[i + layer] - centre));
            r[i] = TLanes.MultiplyAdd(step, inflow - outflow + across, r[i]);
            u[i] = Moved(u[i], step, centre);
            (centre, inflow) = (east, outflow);
        }
    }

    // The direction of a lane that has stopped may be anything, NaN included.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes Moved(TLanes value, TLanes step, TLanes direction) => TLanes.IfGreater(step, default, TLanes.MultiplyAdd(step, direction, value), value);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance(int line, TLanes* solution, TLanes step)
    {
        TLanes* p = direction.Start + line, u = solution + line;
        for (nint i = 1, columns = stencil.Columns; i <= columns; i++) u[i] = Moved(u[i], step, p[i]);
    }
}
