using NativeCore.Numerics;

namespace NativeCore.Solvers;

/// <summary>Solves with the conductances that a <see cref="Stencil{TLanes}"/> holds.</summary>
internal unsafe interface ILinearSolver<TLanes> : IDisposable
    where TLanes : unmanaged, ILanes<TLanes>
{
    /// <summary>The right-hand side, to be filled before each solve, which may destroy it.</summary>
    TLanes* Residual { get; }

    /// <summary>Takes in new conductances.</summary>
    void Prepare();

    /// <summary>Adds A⁻¹·residual to the cells of <paramref name="solution"/>.</summary>
    /// <param name="solution">The first guess, and the result.</param>
    /// <param name="lanes">A bit for each lane that is wanted.</param>
    /// <param name="slope">The first guess's gradient: errors that are small beside it do not matter.</param>
    /// <returns>A bit for each lane that was solved.</returns>
    uint Solve(TLanes* solution, uint lanes, double slope);
}
