using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Engines;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using NativeCore.Benchmarks;
using Perfolizer.Horology;

if (args is not ([_] or [_, "--full"]))
{
    Console.Error.WriteLine("Usage: build/bench.sh [--full]");
    return 2;
}

int effort = args.Length > 1 ? 4 : 1;
Job job = Job.Default.WithToolchain(new InProcessEmitToolchain(TimeSpan.FromHours(1), logOutput: false)).WithUnrollFactor(1).WithEvaluateOverhead(false);
Job kernels = job.WithWarmupCount(2).WithIterationCount(9 * effort).WithIterationTime(TimeInterval.FromMilliseconds(100));
Job processes = job.WithStrategy(RunStrategy.Monitoring).WithWarmupCount(0).WithOutlierMode(Perfolizer.Mathematics.OutlierDetection.OutlierMode.DontRemove);
Summary[] summaries =
[
    Run<WholeSample>(kernels), Run<Stages>(kernels), Run<Growth>(kernels.WithMinInvokeCount(1)),
    Run<WholeJob>(processes.WithIterationCount(10 * effort)), Run<LongRun>(processes.WithIterationCount(1 + effort)),
];
new PerformancePage(summaries, isFull: effort > 1).WriteInto(args[0]);
return 0;

static Summary Run<T>(Job job)
{
    ManualConfig config = DefaultConfig.Instance.AddJob(job).WithArtifactsPath(Path.Join(AppContext.BaseDirectory, "results"));
    return BenchmarkRunner.Run<T>(typeof(T) == typeof(LongRun) ? config : config.AddDiagnoser(MemoryDiagnoser.Default));
}
