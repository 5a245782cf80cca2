namespace NativeCore.Solvers.Multigrid;

/// <summary>
/// Decides when one lane has converged. A small residual norm says little about the strain in a soft spot, so this watches
/// the steepest gradient in each step, and takes the error left to be the sum of the steps to come.
/// </summary>
internal struct Convergence(double tolerance, double slope)
{
    // A lucky step must not pass for a fast rate.
    private const double BestRate = 0.1;
    private const double WorstRate = 0.9;

    private double scale = slope;
    private double totalEnergy;
    private double lastGradient;
    private double lastEnergy;
    private double lastRate;

    /// <summary>Takes in a step by its steepest gradient and its energy.</summary>
    public bool IsReached(double gradient, double energy)
    {
        bool first = totalEnergy == 0;
        if (first) scale = Math.Max(scale, gradient);
        totalEnergy += energy;
        double rate = first ? 0 : Math.Max(gradient > 0 ? gradient / lastGradient : 0, Math.Sqrt(energy / lastEnergy));
        double expected = Math.Clamp(Math.Max(rate, lastRate), BestRate, WorstRate), toCome = expected / (1 - expected);
        (lastGradient, lastEnergy, lastRate) = (gradient, energy, rate);
        return !first && gradient * toCome <= tolerance * scale && Math.Sqrt(energy / totalEnergy) * toCome <= tolerance;
    }

    /// <summary>Whether a step of this energy is rounding: the residual is gone.</summary>
    public readonly bool IsNoise(double energy, double epsilon) => Math.Abs(energy) <= epsilon * epsilon * totalEnergy;
}
