# LWP's side of client.mjs, with the same arguments.
use strict;
use warnings;
use LWP::UserAgent;
use Time::HiRes 'time';

my ($job, undef, $url, @rest) = @ARGV;
my $agent = LWP::UserAgent->new(keep_alive => 1);
if ($job eq 'download') {
    $agent->get($url, ':content_file' => $rest[0])->is_success or die "LWP could not download\n";
    exit;
}
my ($started, $count) = (time, 0);
for (; time - $started < 1; $count++) {
    length $agent->get($url)->decoded_content == $rest[1] or die "LWP got a wrong body\n";
}
print((time - $started) / $count * 1e7, "\n");
