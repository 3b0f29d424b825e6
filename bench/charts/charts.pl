use strict;
use warnings;
use Chart::Bars;

my @labels = qw(Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec);
for my $chart (0 .. $ARGV[0] - 1) {
    my $bars = Chart::Bars->new(800, 500);
    $bars->set(title => "Report $chart", legend => 'none', min_val => 0, colors => { dataset0 => [0, 114, 178] });
    $bars->png("$chart.png", [\@labels, [map { 20 + ($chart * 131 + $_ * $_ * 37) % 480 } 0 .. $#labels]]);
}
