using System.Numerics.Tensors;

namespace NativeCore.Numerics;

/// <summary>Sums of numbers that are known by their logarithms.</summary>
internal static class LogSpace
{
    public static double Add(double left, double right)
    {
        double larger = Math.Max(left, right);
        return double.IsInfinity(larger) ? larger : larger + Math.Log(1 + Math.Exp(-Math.Abs(left - right)));
    }

    /// <summary>The log of the sum. The terms are overwritten by their ratios to the largest.</summary>
    public static double Sum(Span<double> terms)
    {
        // Further down, the exponential takes a slow path for terms that cannot matter.
        const double Negligible = -700;
        double largest = TensorPrimitives.Max<double>(terms);
        if (double.IsInfinity(largest)) return largest;
        TensorPrimitives.Subtract(terms, largest, terms);
        TensorPrimitives.Max(terms, Negligible, terms);
        TensorPrimitives.Exp<double>(terms, terms);
        return largest + Math.Log(TensorPrimitives.Sum<double>(terms));
    }
}
