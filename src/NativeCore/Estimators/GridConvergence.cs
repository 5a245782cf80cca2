using NativeCore.Materials;
using NativeCore.Numerics;
using NativeCore.Sampling;

namespace NativeCore.Estimators;

/// <summary>Solves the same fields on three grids, and extrapolates at the order that they show.</summary>
internal static class GridConvergence
{
    public const int Points = 32;

    private const double TooLarge = 0.1;

    // Refining past this many cells would cost more than the estimate did.
    private const int MostCellsToRefine = 20_000;

    public static Estimate Assess(Run run, MaterialModel model, double[][] surface, double slope, Estimate estimate)
    {
        Grid grid = model.Grid;
        bool refine = grid.CellCount <= MostCellsToRefine >> (grid.Dimensions - 1)
            && Enumerable.Range(0, grid.Dimensions).Any(axis => grid.Cells[axis] < 3 * Resolution.CellsNeeded(model.Specimen, axis, estimate.ReliabilityIndex));
        MaterialModel?[] ladder = [Scaled(refine ? 0.5 : 0.25), Scaled(refine ? 1 : 0.5), Scaled(refine ? 2 : 1)];
        if (surface.Length == 0 || ladder.Contains(null)) return estimate.Note("The grid error could not be estimated.");

        // Each is a change of the log probability.
        double[] means = [.. ladder.Select(rung => slope * run.Evaluate("Grid error", rung!, surface).Average())];
        double first = means[1] - means[0], second = means[2] - means[1], shrink = second / first;
        if (!double.IsFinite(first + second)) return estimate.Note("The grid error could not be estimated.");
        if (Environment.GetEnvironmentVariable("TRACE") != null) Console.Error.WriteLine($"refine {refine} first {first:F4} second {second:F4}");
        if (shrink > 0.8 && Math.Abs(second) > TooLarge / 2)
        {
            return estimate.Warn(Words.Of($"The peak does not converge as the grid is refined: halving the cells' size changes the probability by {Math.Exp(second) - 1:+0%;-0%}, ")
                + "and the change does not shrink. A corner or a jump may be singular, or the field too rough: the answer belongs to this grid alone.");
        }

        // Between first and second order; changes of opposite sign are noise from where the peak falls between the points.
        shrink = shrink > 0 ? Math.Clamp(shrink, 0.25, 0.67) : 0.25;
        double logError = (second * shrink / (1 - shrink)) + (refine ? second : 0), error = Math.Abs(Math.Exp(-logError) - 1);
        estimate = estimate with { GridError = error };
        double target = Math.Clamp(estimate.RelativeError, 1e-3, TooLarge);
        if (!(error > target)) return estimate;
        double factor = Math.Pow(Math.Abs(logError) / target, 1 / -Math.Log2(shrink));
        string advice = Words.Of($"This grid makes the probability about {error:0.0%} too {(logError > 0 ? "low" : "high")}. ")
            + Words.Of($"With cells = [{string.Join(", ", grid.Cells.Select(cells => Words.Of($"{Math.Ceiling(cells * factor):0}")))}] that would be {target:0.0%}.");
        return error > TooLarge ? estimate.Warn(advice) : estimate.Note(advice);

        MaterialModel? Scaled(double factor) => model.On(grid.WithCells(axis => (int)Math.Ceiling(grid.Cells[axis] * factor)));
    }
}
