using System.Runtime.CompilerServices;
using NativeCore.Numerics;

namespace NativeCore.Solvers.Multigrid;

/// <summary>The levels from the user's grid down to one cell, and the symmetric V-cycle over all but the first.</summary>
internal sealed unsafe class Hierarchy<TLanes, TShape>
    where TLanes : unmanaged, ILanes<TLanes>
    where TShape : struct, IShape
{
    private readonly Transfer<TLanes, TShape>[] transfers;

    public Hierarchy(Stencil<TLanes> stencil, double smoothness)
    {
        Finest = new(stencil);
        List<Transfer<TLanes, TShape>> chain = [];
        foreach (Coarsening step in Coarsening.Chain(stencil.Mesh, smoothness)) chain.Add(new(chain.Count == 0 ? Finest : chain[^1].Coarse, step));
        transfers = [.. chain];
    }

    public Level<TLanes, TShape> Finest { get; }

    public Transfer<TLanes, TShape> FromFinest => transfers[0];

    public void Prepare()
    {
        foreach (Transfer<TLanes, TShape> transfer in transfers) transfer.Prepare();
    }

    /// <summary>
    /// Turns the load of a coarse level into its correction. Coarse levels are cheap and stay in cache, so they smooth twice each way,
    /// which saves about one iteration in four.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Cycle(int depth = 1)
    {
        Level<TLanes, TShape> level = transfers[depth - 1].Coarse;
        if (depth == transfers.Length)
        {
            level.SolveOneCell();
            return;
        }

        Stencil<TLanes> stencil = level.Stencil;
        Transfer<TLanes, TShape> transfer = transfers[depth];
        int[] lines = stencil.Lines;
        level.BeginFromZero();
        foreach (int line in lines) level.SmoothFromZero(line);
        stencil.WrapLines(level.Correction);
        foreach (int line in lines) level.Smooth(line, 1);
        stencil.WrapLines(level.Correction);
        transfer.ClearCoarseLoad();
        for (int number = 0; number < lines.Length; number++) transfer.Restrict(number);
        Cycle(depth + 1);
        for (int number = 0; number < lines.Length; number++) transfer.Prolong(number);
        for (int sweep = 0; sweep < 2; sweep++)
        {
            stencil.WrapLines(level.Correction);
            for (int number = lines.Length - 1; number >= 0; number--) level.Smooth(lines[number], -1);
        }
    }
}
