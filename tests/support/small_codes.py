"""Codes that tests can list whole, and the folders that tests read."""

from pathlib import Path

ROOT = Path(__file__).parents[2]

SMALL = [
    "ordered:n=1",
    "ordered:n=6",
    "ordered:n=7",
    "grs:n=12,t=1",
    "grs:n=11,t=1,p=11",
    "grs:n=8,t=1,p=11,alpha=10/6/9/3/4/0/2/1,omega=8/10/9/7/5/3/8/10",
    "grs:n=7,t=2,p=7,omega=6/6/6/4/1/4/3",
    "unary:n1=3,t=1",
    "unary:n1=4,t=1,alpha=4/0/2/1,omega=3/1/4/2",
    "syndrome:n1=1,t=1",
    "syndrome:n1=4,t=1",
    "syndrome:n1=3,n2=15,t=1,p=3,alpha=2/0/1",
    "syndrome:n1=3,t=2",
    "systematic:n1=4,t=1",
    "systematic:n1=3,t=2",
    "systematic:n1=5,t=1,component=concatenated",
    "interleaved:h=1,k=3",
    "interleaved:h=2,k=2",
    "interleaved:h=2,k=3",
    "interleaved:h=3,k=1",
    "interleaved:h=2,k=15,t=1",
    "interleaved:h=2,k=22,t=1",
    "interleaved:h=1,k=25,t=1,component=concatenated",
    "mirror:n=5,t=0",
    "mirror:n=8,t=1",
    "mirror:n=9,t=1",
    "mirror:n=14,t=2",
    "mirror:n=15,t=2",
    "lanes:h=1,n=9",
    "lanes:h=1,n=13,g=2",
    "lanes:h=2,n=10",
    "lanes:h=2,n=23,t=1",
    "weighed:h=2,n=3",
    "weighed:h=2,n=6",
    "weighed:h=2,n=18,t=1",
]
