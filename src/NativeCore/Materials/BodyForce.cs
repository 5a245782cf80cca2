using NativeCore.Numerics;

namespace NativeCore.Materials;

/// <summary>Averages a body load over boxes by adaptive Simpson rules, so that a jump inside a cell costs no order of accuracy.</summary>
internal sealed class BodyForce(Load load, int dimensions)
{
    // The ends are read just inside, so that a jump on a face belongs to neither cell.
    private const double Inset = 1e-9;
    private const double Tolerance = 1e-3;

    private readonly int deepest = dimensions switch { 1 => 14, 2 => 6, _ => 3 };
    private double largest;

    /// <summary>Reads the load at a place, and refuses one that is not finite.</summary>
    public double At(Position at)
    {
        double value = load.UniformPart + (load.VaryingPart?.Invoke(at) ?? 0);
        if (!double.IsFinite(value))
            throw new BadInputException("body", $"The body load is {value} at {at.Describe(dimensions)}. Make it finite on the whole grid, walls included.");
        largest = Math.Max(largest, Math.Abs(value));
        return value;
    }

    public double Average(Position low, Position high) => load.VaryingPart is null ? load.UniformPart : Along(dimensions - 1, default, low, high);

    private double Along(int axis, Position at, Position low, Position high)
    {
        if (axis < 0) return At(at);
        double from = low[axis], to = high[axis], inset = Inset * (to - from);
        return Refine(from, to, Read(from + inset), Read(to - inset), 0);

        double Read(double place) => Along(axis - 1, at.With(axis, place), low, high);

        double Refine(double left, double right, double first, double last, int depth)
        {
            double middle = (left + right) / 2, centre = Read(middle);
            return depth == deepest || Math.Abs(first + last - (2 * centre)) <= Math.ScaleB(Tolerance * largest, depth)
                ? (first / 6) + (centre * (2.0 / 3)) + (last / 6)
                : (Refine(left, middle, first, centre, depth + 1) / 2) + (Refine(middle, right, centre, last, depth + 1) / 2);
        }
    }
}
