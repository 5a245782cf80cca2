using System.Numerics.Tensors;
using NativeCore.Sampling;

namespace NativeCore.Variables;

/// <summary>A user's g as a model of standard normals. The response is −g, so failure is a response above 0.</summary>
internal sealed class LimitStateModel(LimitState limitState, Run run) : IModel, IDisposable
{
    private readonly PerWorker<IBatchModel> models = new(run.Workers, limitState.CreateModel);
    private readonly PerWorker<double[]> points = new(run.Workers, () => new double[limitState.BatchSize * limitState.Variables.Names.Length]);
    private readonly Lock gate = new();
    private double nearestFault = double.PositiveInfinity;

    public int Dimension => limitState.Variables.Dimension;

    public int BlockSize => limitState.BatchSize;

    /// <summary>What the model said when it threw, at the likeliest such point.</summary>
    public string? Complaint { get; private set; }

    public void Evaluate(int worker, ReadOnlySpan<double> normals, Span<double> responses)
    {
        IBatchModel model = models[worker];
        int width = limitState.Variables.Names.Length, dimension = Dimension;
        Span<double> values = points[worker].AsSpan(0, responses.Length * width);
        for (int row = 0; row < responses.Length; row++) limitState.Variables.Transform(normals.Slice(row * dimension, dimension), values.Slice(row * width, width));
        responses.Fill(double.NaN);

        // A function goes point by point from the start, so that one that throws is not called there again.
        if (model is FunctionModel || responses.Length == 1 || Call(model, values, responses) is not null)
        {
            for (int row = 0; row < responses.Length; row++)
            {
                if (double.IsNaN(responses[row]) && Call(model, values.Slice(row * width, width), responses.Slice(row, 1)) is { } fault)
                    Remember(fault, TensorPrimitives.Norm(normals.Slice(row * dimension, dimension)), ref responses[row]);
            }
        }

        TensorPrimitives.Negate(responses, responses);
    }

    public void Dispose() => models.Release();

    private Exception? Call(IBatchModel model, ReadOnlySpan<double> values, Span<double> margins)
    {
        try
        {
            model.Evaluate(values, margins);
            return null;
        }
        catch (OperationCanceledException) when (run.Interruption is not null)
        {
            throw new RunInterruptedException();
        }
        catch (Exception error)
        {
            return error;
        }
    }

    private void Remember(Exception fault, double distance, ref double margin)
    {
        margin = double.NaN;
        lock (gate)
        {
            if (distance < nearestFault) (nearestFault, Complaint) = (distance, fault.Message);
        }
    }
}
