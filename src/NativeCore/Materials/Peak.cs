using NativeCore.Numerics;

namespace NativeCore;

/// <summary>The largest value of a measure in a material: a random number whose upper tail is failure.</summary>
public sealed class Peak
{
    internal Peak(Material material, Measure measure)
    {
        if (!Enum.IsDefined(measure)) throw new BadInputException(nameof(measure), $"{(int)measure} is no measure. Use a member of Measure.");
        if (measure == Measure.Displacement && !material.HeldValues.Any())
            throw new BadInputException(nameof(measure), $"No side holds the material, so its displacement is not defined. Fix a side, or measure strain.");
        (Material, Measure) = (material, measure);
    }

    /// <summary>The material.</summary>
    public Material Material { get; }

    /// <summary>What is measured.</summary>
    public Measure Measure { get; }

    /// <summary>The event that this peak exceeds a threshold.</summary>
    /// <exception cref="ArgumentException">The threshold is not a finite number above 0.</exception>
    public Exceedance Above(double threshold) => new(this, BadInputException.UnlessPositive(threshold, nameof(threshold)));
}

/// <summary>The event that a peak exceeds a threshold.</summary>
public sealed class Exceedance
{
    internal Exceedance(Peak peak, double threshold) => (Peak, Threshold) = (peak, threshold);

    /// <summary>The peak.</summary>
    public Peak Peak { get; }

    /// <summary>The threshold.</summary>
    public double Threshold { get; }
}
