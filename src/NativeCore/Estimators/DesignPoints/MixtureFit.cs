using System.Numerics.Tensors;
using NativeCore.Numerics;
using NativeCore.Sampling;

namespace NativeCore.Estimators.DesignPoints;

/// <summary>Builds a mixture on design points, and improves it by pilot runs whose heaviest samples become new centres.</summary>
internal sealed class MixtureFit(Run run, Kernels kernels, ISiteModel model, Verdict verdict, double level)
{
    private const int MostRounds = 8;
    private const int NewCentres = 48;

    private readonly DesignSearch search = new(run, model, level);
    private readonly List<DesignPoint> centres = [];
    private double shift, widening = 1;

    /// <summary>The last pilot, whose mixture is the one to use.</summary>
    public Pilot Fit(List<DesignPoint> points)
    {
        centres.AddRange(points);
        int size = 128 * (int)Math.Clamp(8000 / model.Cost, 8, 32);
        Pilot pilot = new(run, model, Mixture(Defensive(DefaultShares())), verdict, level, size);
        for (int round = 1; round < MostRounds && double.IsFinite(pilot.LogProbability) && !IsTame(pilot, round); round++)
        {
            AddCentres(pilot);
            pilot = new(run, model, Mixture(Defensive(Refit(pilot))), verdict, level, size);
        }

        return pilot;
    }

    // The heaviest hundredth of the samples adds little to the second moment, and the error is small for the kind of verdict.
    private bool IsTame(Pilot pilot, int round)
    {
        double[] squares = [.. pilot.Values.Select(value => value * value).OrderDescending()];
        double heavy = squares.Take(squares.Length / 100).Sum() / squares.Sum();
        if (Environment.GetEnvironmentVariable("TRACE") != null) Console.Error.WriteLine($"round {round} K={centres.Count} spread={pilot.Spread:F3} heavy={heavy:F3} max={Math.Sqrt(squares[0]):F1} logp={pilot.LogProbability:F3} shift={shift:F2} widen={widening:F2} calls={run.ModelCalls}");
        return pilot.Spread < 0.6 ? heavy < 0.12 : round > 1 && heavy < 0.1 + (0.025 * round);
    }

    private DesignMixture Mixture(double[] shares) => new(kernels, run.Workers, verdict.Scaling,
        [.. centres.Select(point => Component.At(point, verdict.Scaling)).Select(Adjusted), Component.Prior(model.Dimension)], shares);

    private Component Adjusted(Component component) => component is { Mean: 0, Deviation: 1 } ? component
        : component with { Mean = component.Mean + (shift * component.Deviation), Deviation = Math.Min(1.2, component.Deviation * widening) };

    /// <summary>Φ(−β) to the power 0.9, which leaves the unlikely sites a little more than their due.</summary>
    private double[] DefaultShares()
    {
        double[] logs = [.. centres.Select(point => 0.9 * StandardNormal.LogTail(point.Reliability))];
        double total = LogSpace.Sum(logs.ToArray());
        return Array.ConvertAll(logs, log => Math.Exp(log - total));
    }

    /// <summary>Adds the prior's share: 1%, or more where failure is common.</summary>
    private double[] Defensive(double[] shares)
    {
        double prior = Math.Clamp(Math.Exp(StandardNormal.LogTail(centres.Min(point => point.Reliability))), 0.01, 0.99), total = shares.Sum();
        return [.. shares.Select(share => share / total * (1 - prior)), prior];
    }

    private void AddCentres(Pilot pilot)
    {
        Walk[] walks = [.. Enumerable.Range(0, pilot.Values.Length).Where(index => pilot.Values[index] > 3).OrderByDescending(index => pilot.Values[index])
            .Take(Math.Min(NewCentres, search.Capacity - centres.Count)).Select(index => new Walk(ISiteModel.Peak, pilot.OnSurface(index), 0))];
        for (int step = 0; step < Tuning.Get("STEPS", 1); step++) search.Advance(walks);
        foreach (DesignPoint tangent in walks.Select(walk => walk.Tangent).OfType<DesignPoint>())
        {
            if (centres.TrueForAll(centre => centre.DistanceTo(tangent) > 0.5)) centres.Add(tangent);
        }
    }

    /// <summary>Shares that would have given the pilot's samples a smaller second moment, and one shift and widening for all components.</summary>
    private double[] Refit(Pilot pilot)
    {
        double[] fallback = DefaultShares();
        DesignMixture trial = Mixture(Defensive(fallback));
        int[] used = [.. Enumerable.Range(0, pilot.Values.Length).Where(index => pilot.Values[index] > 0.01)];
        int width = centres.Count;

        // Each component's density over that which the sample was drawn from, and how far from its mean the sample lies.
        float[][] ratios = new float[used.Length][], offsets = new float[used.Length][];
        double[] block = new double[16 * model.Dimension];
        for (int first = 0; first < used.Length; first += 16)
        {
            int count = Math.Min(16, used.Length - first);
            for (int lane = 0; lane < count; lane++) pilot.Redraw(0, used[first + lane], block.AsSpan(lane * model.Dimension, model.Dimension));
            Span<double> logs = trial.LogRatios(0, block.AsSpan(0, count * model.Dimension));
            for (int lane = 0; lane < count; lane++)
            {
                Span<double> row = logs.Slice(lane * (width + 1), width);
                TensorPrimitives.Add(row, pilot.LogWeight(used[first + lane]), row);
                TensorPrimitives.Clamp<double>(row, -40, 40, row);
                TensorPrimitives.Exp<double>(row, row);
                TensorPrimitives.ConvertTruncating<double, float>(row, ratios[first + lane] = new float[width]);
                offsets[first + lane] = trial.Places(0).Slice(lane * (width + 1), width).ToArray();
            }
        }

        float[] shares = [.. fallback.Select(share => (float)(share + (0.1 / width)))], pull = new float[width];
        for (int iteration = 0; iteration < Tuning.Get("ITER", 4); iteration++)
        {
            Array.Clear(pull);
            for (int sample = 0; sample < used.Length; sample++)
            {
                double scale = pilot.Values[used[sample]] / (TensorPrimitives.Dot<float>(shares, ratios[sample]) + 0.01);
                TensorPrimitives.MultiplyAdd(ratios[sample], (float)(scale * scale), pull, pull);
            }

            TensorPrimitives.Sqrt<float>(pull, pull);
            TensorPrimitives.Multiply(shares, pull, shares);
            TensorPrimitives.Divide(shares, TensorPrimitives.Sum<float>(shares), shares);
        }

        double total = 0, mean = 0, square = 0;
        for (int sample = 0; sample < used.Length; sample++)
        {
            // Capped, so that one wild sample cannot move every component.
            double scale = Math.Min(20, pilot.Values[used[sample]]) / (TensorPrimitives.Dot<float>(shares, ratios[sample]) + 0.01);
            for (int index = 0; index < width; index++)
            {
                double part = scale * shares[index] * ratios[sample][index];
                if (part < 1e-4) continue;
                Component component = trial.Components[index];
                double offset = (offsets[sample][index] - component.Mean) / component.Deviation;
                (total, mean, square) = (total + part, mean + (part * offset), square + (part * offset * offset));
            }
        }

        if (!(total > 0) || !shares.All(float.IsFinite)) return fallback;
        (mean, square) = (mean / total, square / total);
        shift += mean * widening;
        widening = Math.Clamp(widening * Tuning.Get("WIDE", 1.1) * Math.Sqrt(square - (mean * mean)), 0.6, 2);
        return [.. shares.Zip(fallback, (share, plain) => (0.8 * share) + (0.2 * plain))];
    }
}

internal static class Tuning
{
    public static double Get(string name, double value) => Environment.GetEnvironmentVariable(name) is { } text ? double.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : value;
}
