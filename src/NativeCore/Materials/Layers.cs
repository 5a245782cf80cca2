using NativeCore.Numerics;

namespace NativeCore.Materials;

/// <summary>What a cell's median is where it jumps inside the cell.</summary>
internal enum Blend
{
    /// <summary>That of the cell's centre.</summary>
    None,

    /// <summary>The harmonic mean, which is right across layers.</summary>
    Series,

    /// <summary>The arithmetic mean, which is right along them.</summary>
    Parallel,
}

/// <summary>Finds where the median jumps.</summary>
internal static class Layers
{
    /// <summary>The least change of the log median that counts as a jump.</summary>
    public const double LeastJump = 0.03;

    private const int ScanPoints = 1 << 15, MostJumps = 2000, PointsInCell = 128;

    /// <summary>The places just before and just after each jump along a bar.</summary>
    public static IEnumerable<double> AlongBar(LognormalField field, double size)
    {
        double last = At(Place(0));
        for (int point = 1, jumps = 0; !field.HasUniformMedian && point < ScanPoints && jumps < MostJumps; point++)
        {
            double low = Place(point - 1), high = Place(point), before = last, after = last = At(high);
            while (Math.Abs(after - before) > LeastJump && high - low > 1e-11 * size)
            {
                double middle = (low + high) / 2, value = At(middle);
                if (Math.Abs(value - before) > Math.Abs(after - value)) (high, after) = (middle, value);
                else (low, before) = (middle, value);
            }

            if (Math.Abs(after - before) <= LeastJump) continue;
            jumps++;
            yield return low;
            yield return high;
        }

        // Off the round numbers, where an expression may have a value of its own.
        double Place(int point) => point == 0 ? 0 : size * (point + 0.41421356) / ScanPoints;

        double At(double place) => field.LogMedian(new(place), 1);
    }

    /// <summary>Whether a jump runs through the cell about a centre. One on its faces does not.</summary>
    public static bool Cuts(LognormalField field, Grid grid, Position centre)
    {
        double middle = field.LogMedian(centre, grid.Dimensions);
        for (int diagonal = 0; diagonal < 1 << (grid.Dimensions - 1); diagonal++)
        {
            if (Math.Abs(Corner(diagonal) + Corner(~diagonal) - (2 * middle)) > LeastJump) return true;
        }

        return false;

        double Corner(int signs) =>
            field.LogMedian(Shifted(grid, centre, new(Side(signs), Side(signs >> 1), Side(signs >> 2))), grid.Dimensions);

        static double Side(int bit) => (bit & 1) == 0 ? 0.001 : 0.999;
    }

    /// <summary>The log of the blended median of the cell about a centre.</summary>
    public static double Blended(LognormalField field, Grid grid, Position centre, Blend blend)
    {
        int power = blend == Blend.Series ? -1 : 1;
        double[] logs = [.. Probes.InUnitBox(PointsInCell).Select(share => power * field.LogMedian(Shifted(grid, centre, share), grid.Dimensions))];
        return power * (LogSpace.Sum(logs) - Math.Log(logs.Length));
    }

    private static Position Shifted(Grid grid, Position centre, Position share)
    {
        for (int axis = 0; axis < grid.Dimensions; axis++) centre = centre.With(axis, centre[axis] + ((share[axis] - 0.5) * grid.Spacing(axis)));
        return centre;
    }
}
