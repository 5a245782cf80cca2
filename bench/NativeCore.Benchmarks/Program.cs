using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using NativeCore.Benchmarks;
using Perfolizer.Horology;

Job job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithWarmupCount(2).WithIterationCount(8).WithIterationTime(TimeInterval.FromMilliseconds(150)).WithUnrollFactor(1);
IConfig config = DefaultConfig.Instance.AddJob(job).AddDiagnoser(MemoryDiagnoser.Default).WithArtifactsPath(Path.Join(AppContext.BaseDirectory, "results"));
BenchmarkSwitcher.FromAssembly(typeof(WholeSample).Assembly).Run(args.Length > 0 ? args : ["--filter", "*"], config);
