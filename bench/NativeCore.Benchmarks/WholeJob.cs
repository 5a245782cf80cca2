using BenchmarkDotNet.Attributes;

namespace NativeCore.Benchmarks;

/// <summary>The whole process, start-up included, with a new seed each time.</summary>
public class WholeJob
{
    private int seed;

    [Benchmark]
    public string Membrane() => Run("membrane", "--threads", "1");

    private string Run(string problem, params string[] flags) =>
        ToolProcess.Run(ToolProcess.Executable, ["run", ToolProcess.Problem(problem), "--json", "--seed", $"{++seed}", .. flags]);
}
