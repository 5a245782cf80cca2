namespace NativeCore.Numerics;

/// <summary>Picks an index with chances in proportion to given weights.</summary>
internal sealed class Categorical
{
    private readonly double[] cumulative;

    public Categorical(ReadOnlySpan<double> weights)
    {
        cumulative = weights.ToArray();
        for (int index = 1; index < cumulative.Length; index++) cumulative[index] += cumulative[index - 1];
    }

    public int Pick(double uniform)
    {
        double target = uniform * cumulative[^1];
        int low = 0, high = cumulative.Length - 1;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (cumulative[middle] > target) high = middle;
            else low = middle + 1;
        }

        return low;
    }
}
