using NativeCore.Numerics;

namespace NativeCore;

/// <summary>A random stiffness, median · exp(−sigma · ξ), where ξ is a Gaussian field of unit variance.</summary>
public sealed class LognormalField
{
    /// <summary>A field with the same median everywhere.</summary>
    /// <param name="covariance">The covariance of ξ.</param>
    /// <param name="sigma">The standard deviation of the log stiffness.</param>
    /// <param name="median">The median stiffness.</param>
    /// <exception cref="ArgumentException">Sigma or the median is not a finite number above 0.</exception>
    public LognormalField(Covariance covariance, double sigma = 1, double median = 1)
        : this(covariance, sigma, _ => median)
    {
        BadInputException.UnlessPositive(median, nameof(median));
        HasUniformMedian = true;
    }

    /// <summary>A field whose median varies in space. It must be finite and above 0 on the whole grid, walls included.</summary>
    /// <param name="covariance">The covariance of ξ.</param>
    /// <param name="sigma">The standard deviation of the log stiffness.</param>
    /// <param name="median">The median stiffness at a place. It is called during set-up, on the calling thread.</param>
    /// <exception cref="ArgumentException">Sigma is not a finite number above 0.</exception>
    public LognormalField(Covariance covariance, double sigma, Func<Position, double> median)
    {
        ArgumentNullException.ThrowIfNull(covariance);
        ArgumentNullException.ThrowIfNull(median);
        Covariance = covariance;
        Sigma = BadInputException.UnlessPositive(sigma, nameof(sigma));
        Median = median;
    }

    /// <summary>The covariance of ξ.</summary>
    public Covariance Covariance { get; }

    /// <summary>The standard deviation of the log stiffness.</summary>
    public double Sigma { get; }

    internal Func<Position, double> Median { get; }

    internal bool HasUniformMedian { get; }

    internal double LogMedian(Position at, int dimensions) => Median(at) is var median && double.IsFinite(median) && median > 0
        ? Math.Log(median)
        : throw new BadInputException("median", $"The median is {median} at {at.Describe(dimensions)}. Make it finite and above 0 on the whole grid, walls included.");
}
