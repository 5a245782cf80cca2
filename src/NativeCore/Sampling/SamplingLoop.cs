using System.Runtime.ExceptionServices;

namespace NativeCore.Sampling;

/// <summary>
/// Spreads one stage over threads. Blocks are absorbed, and the end is decided, in index order; whatever was drawn
/// past the end is dropped. So the outcome does not depend on the number of threads.
/// </summary>
internal sealed class SamplingLoop
{
    // How far a worker may run ahead of the oldest unfinished block.
    private const int BlocksPerWorker = 8;

    private readonly object gate = new();
    private readonly Stage stage;
    private readonly Run run;
    private readonly long blocks;
    private readonly double[][] records;
    private readonly bool[] drawn;
    private long handedOut;
    private long absorbed;
    private bool finished;
    private ExceptionDispatchInfo? fault;

    private SamplingLoop(Stage stage, Run run)
    {
        this.stage = stage;
        this.run = run;
        blocks = ((stage.SampleLimit - 1) / stage.BlockSize) + 1;
        drawn = new bool[Math.Min(blocks, BlocksPerWorker * run.Workers)];
        records = Array.ConvertAll(drawn, _ => new double[Math.Min(stage.BlockSize, stage.SampleLimit) * stage.RecordLength]);
    }

    /// <summary>True if the stage came to its end, false if the run was interrupted first.</summary>
    public static bool Execute(Stage stage, Run run)
    {
        if (stage.SampleLimit == 0) return true;
        SamplingLoop loop = new(stage, run);
        Thread[] helpers = [.. Enumerable.Range(1, (int)Math.Min(run.Workers, loop.blocks) - 1)
            .Select(worker => new Thread(() => loop.Work(worker)) { IsBackground = true, Name = "NativeCore worker" })];
        foreach (Thread helper in helpers) helper.Start();
        loop.Work(0);
        foreach (Thread helper in helpers) helper.Join();
        if (loop.fault?.SourceException is not RunInterruptedException) loop.fault?.Throw();
        return loop.finished;
    }

    private void Work(int worker)
    {
        try
        {
            while (TakeBlock() is { } block)
            {
                stage.Draw(worker, block * stage.BlockSize, Records(block));
                Deliver(block);
            }
        }
        catch (Exception error)
        {
            lock (gate)
            {
                fault ??= ExceptionDispatchInfo.Capture(error);
                Monitor.PulseAll(gate);
            }
        }
    }

    private long? TakeBlock()
    {
        lock (gate)
        {
            while (!finished && fault is null && handedOut < blocks && run.Interruption is null)
            {
                if (handedOut - absorbed < drawn.Length) return handedOut++;
                Monitor.Wait(gate);
            }

            return null;
        }
    }

    private void Deliver(long block)
    {
        lock (gate)
        {
            drawn[block % drawn.Length] = true;
            while (!finished && drawn[absorbed % drawn.Length])
            {
                drawn[absorbed % drawn.Length] = false;
                stage.Absorb(Records(absorbed++));
                finished = absorbed == blocks || stage.Completion >= 1;
                run.Report(stage, finished);
            }

            Monitor.PulseAll(gate);
        }
    }

    private Span<double> Records(long block) => records[block % drawn.Length]
        .AsSpan(0, (int)Math.Min(stage.BlockSize, stage.SampleLimit - (block * stage.BlockSize)) * stage.RecordLength);
}
