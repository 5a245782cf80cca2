using NativeCore.Estimators.DesignPoints;

namespace NativeCore.Tests.Estimators;

public class DesignSearchTests
{
    [Theory]
    [InlineData(500, 0)]
    [InlineData(3072, 0.5)]
    public void TheSearchKnowsWhatShareOfEqualSitesItLeftOut(int sites, double share)
    {
        using Run run = new(1, 1);
        DesignSearch search = new(run, new Circle(sites), 5);
        Assert.All(search.Find(5), point => Assert.Equal(5, point.Reliability, 1e-9));
        Assert.Equal(share, search.LeftOut, 1e-6);
    }

    /// <summary>Each site reads two normals along a direction of its own.</summary>
    private sealed class Circle(int count) : ISiteModel
    {
        public int Dimension => 2;

        public int BlockSize => 16;

        public int SiteCount => count;

        public double Cost => 1;

        public Scaling Scaling => null;

        public ISiteModel Coarser(double reliability) => null;

        public IEnumerable<int> Seeds(double reliability) => Enumerable.Range(0, count);

        public IEnumerable<int> Neighbours(int site, double reliability) => [];

        public void Evaluate(int worker, ReadOnlySpan<double> normals, Span<double> responses) => throw new NotSupportedException();

        public void Evaluate(int worker, ReadOnlySpan<double> normals, Span<int> sites, Span<double> responses, Span<double> gradients)
        {
            for (int row = 0; row < sites.Length; row++)
            {
                (gradients[2 * row], gradients[(2 * row) + 1]) = double.SinCosPi(2.0 * sites[row] / count);
                responses[row] = (gradients[2 * row] * normals[2 * row]) + (gradients[(2 * row) + 1] * normals[(2 * row) + 1]);
            }
        }
    }
}
