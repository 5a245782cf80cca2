using NativeCore.Numerics;

namespace NativeCore;

/// <summary>How the field's values at two places go together.</summary>
public sealed class Covariance
{
    private Covariance(double[] lengths) => Lengths = lengths;

    /// <summary>The correlation length: one for all axes, or one for each.</summary>
    public IReadOnlyList<double> Lengths { get; }

    /// <summary>exp(−r²), where r is the distance in correlation lengths.</summary>
    /// <param name="lengths">One length for all axes, or one for each.</param>
    /// <exception cref="ArgumentException">A length is not a finite number above 0.</exception>
    public static Covariance Gaussian(params IReadOnlyList<double> lengths)
    {
        ArgumentNullException.ThrowIfNull(lengths);
        if (lengths.Count == 0) throw new BadInputException("length", $"There is no length. Give one for all axes, or one for each.");
        return new([.. lengths.Select(length => BadInputException.UnlessPositive(length, "length"))]);
    }

    internal double Length(int axis) => Lengths[Lengths.Count == 1 ? 0 : axis];

    /// <summary>
    /// The correlation along one axis. With a period it is the sum over periodic images, scaled to unit variance:
    /// cutting the covariance off at half a period would not be positive semidefinite.
    /// </summary>
    internal Func<double, double> AlongAxis(int axis, double? period)
    {
        double length = Length(axis);
        if (period is not { } size) return Plain;

        // The first Fourier mode has variance exp(-(pi length / size)^2), which is 1e-39 here.
        if (length > 3 * size) return _ => 1;
        int images = (int)(6.5 * length / size) + 2;
        double variance = Summed(0);
        return distance => Summed(distance) / variance;

        double Plain(double distance) => Math.Exp(-(distance / length) * (distance / length));

        double Summed(double distance)
        {
            double sum = 0;
            for (int image = -images; image <= images; image++) sum += Plain(Math.Abs(distance) + (image * size));
            return sum;
        }
    }
}
